"""The tabled program analyses of XSB's `ai_tests`, read from the package swi-prolog-test.

The right output is the result file beside each program, in any order.
"""

from pathlib import Path

from . import BENCH, BenchError
from .case import Case

PROGRAMS = Path("/usr/lib/swi-prolog/test/Tests/xsb/ai_tests")
LOADER = BENCH.parent / "tools" / "swi" / "xsb.pl"

# Every system runs this many rounds, which take `swipl -O` about a second.
ROUNDS = {
    "cs_o": 75,
    "cs_r": 33,
    "disj": 95,
    "gabriel": 85,
    "kalah": 80,
    "peep": 33,
    "pg": 160,
    "read": 18,
}

NAMES = [f"ai_{program}" for program in ROUNDS]

SOURCE = """\
:- use_module('{loader}').
main :-
    xsb_load('{stem}', Module),
    forall(between(1, {rounds}, _), ( abolish_all_tables, forall(Module:tp, true) )),
    Module:test.
"""


def sorted_lines(text: str) -> str:
    return "\n".join(sorted(line.replace(" ", "") for line in text.splitlines() if line.strip()))


def case(name: str, directory: Path) -> Case:
    program = name.removeprefix("ai_")
    results = PROGRAMS / f"{program}_old"
    if not results.is_file():
        raise BenchError(f"{results} is missing: install the Debian package swi-prolog-test")
    source = directory / f"{name}.pl"
    source.write_text(SOURCE.format(loader=LOADER, stem=PROGRAMS / program, rounds=ROUNDS[program]))
    return Case(name, source, results.read_text(), normalize=sorted_lines)
