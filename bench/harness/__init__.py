"""The parts of the benchmark command, `run.py`, and of `check_classic.py`."""

from pathlib import Path

BENCH = Path(__file__).resolve().parent.parent


class BenchError(Exception):
    """A fault that the user can mend from its message alone."""
