"""The systems under comparison: each turns a case into a command line."""

import json
import subprocess
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Protocol

from . import BENCH, BenchError
from .case import Case
from .process import require, run

COMPILE_TIMEOUT = 120


class System(Protocol):
    @property
    def name(self) -> str: ...

    def command(self, case: Case) -> list[str]:
        """The command that runs the case, after any work that is not to be timed."""


def _run_goal(case: Case, preload: Path | None = None) -> list[str]:
    if case.source is None:
        return ["-g", "halt"]
    files = (str(file) for file in (preload, case.source) if file)
    return ["-q", "-g", case.goal, "-t", "halt", *files]


@dataclass(frozen=True)
class Binwam:
    program: str
    options: Sequence[str] = ()
    name: str = "binwam"

    def command(self, case: Case) -> list[str]:
        return [self.program, *case.options, *case.binwam_options, *self.options, *_run_goal(case)]


class Swipl:
    name = "swipl"

    def command(self, case: Case) -> list[str]:
        program = require("swipl", "install SWI-Prolog (Debian package swi-prolog-nox)")
        options = ["-O", *case.options, *case.swipl_options]
        return [program, *options, *_run_goal(case, case.swipl_preload)]


class Gplc:
    name = "gplc"

    def command(self, case: Case) -> list[str]:
        source = case.gplc_source or case.source
        if source is None:
            raise BenchError("gplc needs a program to compile")
        start = source.with_name("gplc_start.pl")
        start.write_text(":- initialization(main).\n")
        return [compile_native([source, start], source.with_suffix(".gplc"))]


def compile_native(sources: Sequence[Path], executable: Path) -> str:
    """Compiles with GNU Prolog, and gives the executable's path."""
    gplc = require("gplc", "install GNU Prolog (Debian package gprolog)")
    command = [gplc, "--no-top-level", "-o", str(executable), *map(str, sources)]
    run(command, COMPILE_TIMEOUT, sources[0].parent)
    return str(executable)


def build_binwam(example: str | None = None) -> str:
    """Builds the release program, or one of its crate's examples, and gives its path."""
    cargo = require("cargo", "install Rust, or name a built program with --binwam")
    target = ["--example", example] if example else ["--bin", "binwam"]
    command = [cargo, "build", "--release", "--package", "binwam", *target]
    build = subprocess.run(
        [*command, "--message-format=json-render-diagnostics"],
        cwd=BENCH.parent,
        stdout=subprocess.PIPE,
        text=True,
    )
    if build.returncode == 0:
        for line in build.stdout.splitlines():
            if executable := json.loads(line).get("executable"):
                return str(executable)
    raise BenchError("cannot build binwam")
