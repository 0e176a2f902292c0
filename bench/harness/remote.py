"""Remote hubs and workers, on a broker that is started here on the loopback interface.

The programs in `remote/` check their own results, and time only the work itself.
"""

import contextlib
import os
import re
import shutil
import statistics
import subprocess
import tempfile
from collections.abc import Iterator, Sequence

from . import BENCH, BenchError
from .measure import Settings
from .process import run
from .systems import Binwam

NAMES = ["remote_search", "remote_hub"]
SEARCH = str(BENCH / "remote" / "search.pl")
MESSAGES = str(BENCH / "remote" / "messages.pl")

# The number of tellers, of messages, and the hub's options.
HUBS = [
    (1, 2000, "capacity(1)"),
    (1, 20000, "capacity(1000)"),
    (8, 40000, "capacity(1000), prefetch(100)"),
]


@contextlib.contextmanager
def _service(command: Sequence[str], ready: str) -> Iterator[str]:
    """Runs a command until the block ends. Gives what it printed up to the line with `ready`."""
    with subprocess.Popen(
        command, stdin=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True
    ) as process:
        try:
            printed = ""
            for line in process.stderr or []:
                printed += line
                if ready in line:
                    break
            else:
                raise BenchError(f"{command[0]} did not start:\n{printed}")
            yield printed
        finally:
            process.kill()


@contextlib.contextmanager
def _broker(binwam: Binwam, workers: int) -> Iterator[str]:
    """Gives the URL of a new broker, with that many workers waiting on it."""
    server = shutil.which("nats-server", path=os.pathsep.join([*os.get_exec_path(), "/usr/sbin"]))
    if server is None:
        raise BenchError("cannot run nats-server: install it, or give --skip remote")
    with contextlib.ExitStack() as stack:
        store = stack.enter_context(tempfile.TemporaryDirectory(prefix="binwam-broker-"))
        command = [server, "-js", "-sd", store, "-a", "127.0.0.1", "-p", "-1"]
        log = stack.enter_context(_service(command, "Server is ready"))
        url = "nats://" + re.findall(r"client connections on (\S+)", log)[0]
        worker = [binwam.program, *binwam.options, f"--worker={url}", "--queue=bench", SEARCH]
        for _ in range(workers):
            stack.enter_context(_service(worker, "Serving"))
        yield url


def _rates(binwam: Binwam, cases: Sequence[tuple[int, str]], settings: Settings) -> list[float]:
    """The median of things done in a second, for each number of workers and goal, run in turn."""
    samples: list[list[float]] = [[] for _ in cases]
    for _ in range(settings.repeat):
        for (workers, goal), taken in zip(cases, samples, strict=True):
            with _broker(binwam, workers) as url:
                words = ["-q", "-g", goal.replace("URL", f"'{url}'"), "-t", "halt", MESSAGES]
                printed = run([binwam.program, *binwam.options, *words], settings.timeout).output
            count, seconds = printed.split()
            taken.append(int(count) / float(seconds))
    return [statistics.median(taken) for taken in samples]


def _search(binwam: Binwam, settings: Settings) -> list[str]:
    cases = [(count, goal) for goal in ("search(URL)", "empty_jobs(URL)") for count in (1, 2)]
    one, two, empty_one, empty_two = _rates(binwam, cases, settings)
    return [
        "| Jobs | A job, ms | One worker, jobs/s | Two workers, jobs/s | Gain |",
        "|---|--:|--:|--:|--:|",
        *(
            f"| {name} | {1000 / slow:.1f} | {slow:,.1f} | {fast:,.1f} | {fast / slow:.2f} |"
            for name, slow, fast in (("14 queens", one, two), ("empty", empty_one, empty_two))
        ),
    ]


def _hub(binwam: Binwam, settings: Settings) -> list[str]:
    cases = [(0, f"messages(URL, {tellers}, {count}, [{text}])") for tellers, count, text in HUBS]
    rates = zip(HUBS, _rates(binwam, cases, settings), strict=True)
    return [
        "| Tellers | Options | Messages/s |",
        "|--:|---|--:|",
        *(f"| {tellers} | `{text}` | {rate:,.0f} |" for (tellers, _, text), rate in rates),
    ]


def table(name: str, binwam: Binwam, settings: Settings) -> str:
    """Measures one of `NAMES`, always in wall time."""
    return "\n".join((_search if name == "remote_search" else _hub)(binwam, settings))
