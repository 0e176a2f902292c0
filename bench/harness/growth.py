"""The idioms of `growth.pl`, whose time must grow in proportion to their size."""

import statistics

from . import BENCH
from .measure import Settings
from .process import run
from .report import table
from .systems import Binwam

NAME = "growth"
SOURCE = BENCH / "growth.pl"

# Ten times the size may take this many times as long.
MOST_GROWTH = 15.0


def _output(system: Binwam, goal: str, settings: Settings) -> str:
    command = [system.program, *system.options, "-q", "-g", goal, "-t", "halt", str(SOURCE)]
    return run(command, settings.timeout).output


def compare(system: Binwam, settings: Settings) -> tuple[str, list[str]]:
    """A table of each idiom's processor time at two sizes, and the idioms that grow too fast."""
    body, too_fast = [], []
    for name in _output(system, "names", settings).split():
        rounds = [
            [float(_output(system, f"run({name}, {scale})", settings)) for scale in (1, 10)]
            for _ in range(settings.repeat)
        ]
        small, large = (statistics.median(times) for times in zip(*rounds, strict=True))
        body.append([name, f"{small:.4f}", f"{large:.4f}", f"{large / small:.1f}"])
        if large > MOST_GROWTH * small:
            too_fast.append(name)
    return table(["idiom", "1x s", "10x s", "time ratio"], body), too_fast
