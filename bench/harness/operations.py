"""The everyday operations of `operations.pl`. Each must succeed, and prints its own time."""

import re

from . import BENCH
from .case import Case

SOURCE = BENCH / "operations.pl"
PREFIX = "op_"

NAMES = [
    PREFIX + name for name in re.findall(r"^operation\((\w+)\)", SOURCE.read_text(), re.MULTILINE)
]


def _without_seconds(output: str) -> str:
    return re.sub(r"^\d+\.\d+$", "seconds", output, flags=re.MULTILINE)


def case(name: str) -> Case:
    goal = f"run({name.removeprefix(PREFIX)})"
    return Case(name, SOURCE, "seconds", _without_seconds, goal=goal, times_itself=True)
