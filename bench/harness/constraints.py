"""The models in `constraints/`, which use library(clpfd)."""

from dataclasses import replace
from pathlib import Path

from . import BENCH
from .case import Case
from .workloads import from_header

DIRECTORY = BENCH / "constraints"

NAMES = sorted(f"fd_{path.stem}" for path in DIRECTORY.glob("*.pl"))

# The systems that lack what a model needs. GNU Prolog has no collector for the plain pair, and its
# fd_relation/2 loses some of the word squares.
UNABLE = {
    "fd_crew": ("gplc",),
    "fd_plain_arithmetic": ("gplc",),
    "fd_plain_is": ("gplc",),
    "fd_queens_threads_1": ("gplc", "swipl"),
    "fd_queens_threads_2": ("gplc", "swipl"),
    "fd_word_squares": ("gplc",),
}


def case(name: str, directory: Path) -> Case:
    """Also writes the model as GNU Prolog needs it into `directory`."""
    source = DIRECTORY / f"{name.removeprefix('fd_')}.pl"
    adapted = directory / source.name
    adapter = (BENCH / "gprolog_fd.pl").read_text()
    adapted.write_text(source.read_text().replace(":- use_module(library(clpfd)).\n", adapter))
    unable = UNABLE.get(name, ())
    return replace(from_header(source), name=name, gplc_source=adapted, unable=unable)
