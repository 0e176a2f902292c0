"""The programs in `workloads/`, at their own size and at ten times that.

A program's header states its output (`% prints:`) and perhaps its memory limit (`% peak MB:`).
"""

import re
from dataclasses import replace
from pathlib import Path

from . import BENCH, BenchError
from .case import Case

DIRECTORY = BENCH / "workloads"

NAMES = sorted(path.stem for path in DIRECTORY.glob("*.pl"))

# The text that sets a workload's size, the text for ten times that size, and the output then.
# The cost of the bignum pair is quadratic in their numbers, so they get ten times the repetitions.
TENFOLD = {
    "bignum_factoradic": ("between(1, 10,", "between(1, 100,", "5331"),
    "bignum_factorial": ("between(1, 5,", "between(1, 50,", f"[{','.join(['368774859'] * 50)}]"),
    "engine_swarm": ("spawn(100000,", "spawn(1000000,", "5000050000000"),
    "findall_large": ("8,9]", "8,9,10]", "[3628800,3628800,3628800]"),
    "findall_small": ("loop(1000000,", "loop(10000000,", "30000000"),
    "float_loop": ("(5000000, 2.0e-7,", "(50000000, 2.0e-8,", "3141593"),
    "heap_deep_recursion": ("down(2000000,", "down(20000000,", f"[{','.join(['20000000'] * 5)}]"),
    "heap_large_live": ("fill(500000,", "fill(5000000,", "5000000"),
    "symbols_dead": ("churn(5000000,", "churn(50000000,", "50000-symbol_1000"),
    "symbols_live": ("atoms(500000,", "atoms(5000000,", "215555584"),
}

# Ten times the live data of these does not fit the default stack limit.
ROOMY = {"findall_large", "heap_deep_recursion"}


def from_header(source: Path) -> Case:
    """The case that a program's header describes."""
    text = source.read_text()
    expected = "\n".join(re.findall(r"^% prints: ?(.*)$", text, re.MULTILINE))
    limit = re.search(r"^% peak MB: *(\d+)", text, re.MULTILINE)
    return Case(source.stem, source, expected, peak_limit=float(limit[1]) if limit else None)


def case(name: str) -> Case:
    return replace(
        from_header(DIRECTORY / f"{name}.pl"), swipl_preload=BENCH / "swi_interactors.pl"
    )


def tenfold_case(name: str, directory: Path) -> Case:
    """Writes the workload at ten times its size into `directory`."""
    small, large, expected = TENFOLD[name]
    text = (DIRECTORY / f"{name}.pl").read_text()
    if text.count(small) != 1:
        raise BenchError(f"cannot scale {name}: it should contain '{small}' exactly once")
    source = directory / f"{name}_x10.pl"
    source.write_text(text.replace(small, large))
    return replace(
        case(name),
        name=source.stem,
        source=source,
        expected=expected,
        options=("--stack-limit=8g",) if name in ROOMY else (),
        peak_limit=None,
    )
