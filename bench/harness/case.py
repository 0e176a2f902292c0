"""A program to measure, and the check of its output."""

import difflib
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from . import BenchError


@dataclass(frozen=True)
class Case:
    """A Prolog program that is ready to run."""

    name: str
    source: Path | None
    """Without a source, the system only starts and halts."""
    expected: str
    normalize: Callable[[str], str] = str
    """Removes from an output what may differ between correct runs."""
    options: tuple[str, ...] = ()
    """Command-line options that binwam and SWI-Prolog both get."""
    binwam_options: tuple[str, ...] = ()
    swipl_options: tuple[str, ...] = ()
    swipl_preload: Path | None = None
    goal: str = "main"
    times_itself: bool = False
    """Whether its output is the processor seconds of its work, which then count as its time."""
    gplc_source: Path | None = None
    """What GNU Prolog compiles, if not the source."""
    unable: tuple[str, ...] = ()
    """The systems that cannot run it."""
    launches: int = 1
    """A very short program is timed as the mean of several launches."""
    peak_limit: float | None = None
    """The most memory that binwam may use, in MiB."""

    def check(self, output: str) -> None:
        """Raises `BenchError`, with the difference, unless the output is right."""
        expected = self.normalize(self.expected).splitlines()
        actual = self.normalize(output).splitlines()
        if actual != expected:
            lines = difflib.unified_diff(expected, actual, "expected", "printed", n=1, lineterm="")
            raise BenchError("\n".join(["wrong output", *list(lines)[:20]]))
