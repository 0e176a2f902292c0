"""The cases that measure starting up and consulting."""

from dataclasses import replace
from pathlib import Path

from . import BENCH, workloads
from .case import Case

NAMES = ["consult", "start_up", "lists_script"]

FACTS = 500_000
LAUNCHES = 20


def case(name: str, directory: Path) -> Case:
    if name == "consult":
        return consult_case(name, FACTS, directory)
    if name == "start_up":
        return Case(name, None, "", launches=LAUNCHES)
    return replace(workloads.from_header(BENCH / f"{name}.pl"), launches=LAUNCHES)


def consult_case(name: str, facts: int, directory: Path) -> Case:
    """Writes a file of facts, each with a new atom, and a `main` that finds the last one."""
    source = directory / f"{name}.pl"
    with source.open("w") as file:
        file.write(f"main :- item({facts}, Name, _, _), write(Name), nl.\n")
        file.writelines(
            f"item({n}, name_{n}, 'Group {n % 1000}', size({n * 7919 % 10007}, [a, b])).\n"
            for n in range(1, facts + 1)
        )
    return Case(name, source, f"name_{facts}")
