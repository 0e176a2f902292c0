#!/usr/bin/env python3
"""Checks that each classic program prints on binwam what it prints on GNU Prolog.

Timings and the names of variables may differ. The exit status is 1 if any program fails.
"""

import argparse
import sys
import tempfile
from pathlib import Path

from harness import BenchError, classic
from harness.case import Case
from harness.process import require, run
from harness.systems import Binwam

# One quiet round, and one that prints.
ROUNDS = 2
TIMEOUT = 300


def passes(case: Case, binwam: Binwam) -> bool:
    try:
        case.check(run(binwam.command(case), TIMEOUT).output)
    except BenchError as error:
        print(f"FAILED {case.name}: {error}", flush=True)
        return False
    print(f"ok     {case.name}", flush=True)
    return True


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binwam", help="the program to check")
    parser.add_argument("options", nargs=argparse.REMAINDER, help="more options for it")
    arguments = parser.parse_args()
    try:
        binwam = Binwam(require(arguments.binwam, "no such executable file"), arguments.options)
        with tempfile.TemporaryDirectory(prefix="binwam-classic-") as scratch:
            cases = (classic.case(name, ROUNDS, Path(scratch)) for name in classic.ROUNDS)
            passed = sum(passes(case, binwam) for case in cases)
    except (BenchError, OSError) as error:
        print(f"check_classic.py: {error}", file=sys.stderr)
        return 2
    print(f"{passed} of {len(classic.ROUNDS)} programs print what GNU Prolog prints")
    return 0 if passed == len(classic.ROUNDS) else 1


if __name__ == "__main__":
    sys.exit(main())
