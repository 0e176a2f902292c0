"""The classic benchmark programs, read from GNU Prolog's documentation package.

They run unchanged but for their hook file. The right output is what they print on GNU Prolog
with the package's own hook.
"""

import os
import re
import shutil
from pathlib import Path

from . import BENCH, BenchError
from .case import Case
from .process import run
from .systems import compile_native

EXAMPLES = Path(
    os.environ.get("CLASSIC_EXAMPLES", "/usr/share/doc/gprolog-doc/examples/ExamplesPl")
).absolute()

# Every system runs this many rounds, which take `swipl -O` about a second.
ROUNDS = {
    "boyer": 20,
    "browse": 13,
    "cal": 52,
    "chat_parser": 42,
    "crypt": 2100,
    "ham": 10,
    "meta_qsort": 1600,
    "nand": 390,
    "nrev": 8,
    "poly_10": 230,
    "qsort": 15000,
    "queens": 14,
    "queensn": 4,
    "query": 4300,
    "reducer": 280,
    "sdda": 22000,
    "sendmore": 150,
    "tak": 84,
    "zebra": 320,
}

# The goal that does a program's work without printing is `benchmark(false)`, except that in query
# it fails at once, and in sdda it skips the analysis along with the printing.
QUIET_GOAL = {
    "query": "benchmark(fail)",
    "sdda": "read_procedures(P, M, E), entry_exit_modes_list(P, M, E)",
}

# These programs rely on lists being '.'/2 and '[]'.
SWIPL_OPTIONS = {"reducer": ("--traditional",), "sdda": ("--traditional",)}

SWIPL_PRELOAD = {"chat_parser": BENCH / "swi_chat_parser.pl"}

REFERENCE_TIMEOUT = 60


def stage(name: str, rounds: int, directory: Path) -> Path:
    """Copies a program into a directory of its own below `directory`, beside our hook."""
    original = EXAMPLES / f"{name}.pl"
    if not original.is_file():
        raise BenchError(
            f"{original} is missing: install the Debian package gprolog-doc, "
            "or set CLASSIC_EXAMPLES to GNU Prolog's examples/ExamplesPl"
        )
    home = directory / name
    home.mkdir(parents=True, exist_ok=True)
    for file in (original, EXAMPLES / "common.pl"):
        shutil.copyfile(file, home / file.name)
    goal = QUIET_GOAL.get(name, "benchmark(false)")
    settings = f"hook_rounds({rounds}).\n\nhook_quiet_round :- {goal}.\n"
    (home / "hook.pl").write_text((BENCH / "hook.pl").read_text() + settings)
    return home / original.name


def case(name: str, rounds: int, directory: Path) -> Case:
    """Stages a program, and asks GNU Prolog what it should print."""
    source = stage(name, rounds, directory)
    reference = compile_native([EXAMPLES / source.name], source.with_name("reference"))
    expected = run([reference], REFERENCE_TIMEOUT).output
    if "msec per iter" not in expected:
        raise BenchError(f"{name} does not run to its end on GNU Prolog:\n{expected}")
    return Case(
        name,
        source,
        expected,
        normalize,
        swipl_options=SWIPL_OPTIONS.get(name, ()),
        swipl_preload=SWIPL_PRELOAD.get(name),
    )


def normalize(output: str) -> str:
    """Blanks the figures in timing lines, and numbers each line's variables in order."""
    return "\n".join(
        re.sub(r"-?\d+", "N", line) if "msec" in line else _number_variables(line)
        for line in output.splitlines()
    )


def _number_variables(line: str) -> str:
    numbers: dict[str, int] = {}
    return re.sub(r"\b_[A-Z]?\d+\b", lambda m: f"_{numbers.setdefault(m[0], len(numbers))}", line)
