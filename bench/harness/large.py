"""The programs in `large/`, which give work to libraries in SWI-Prolog's own folder."""

from dataclasses import replace

from . import BENCH
from .case import Case
from .process import require, run
from .workloads import from_header

DIRECTORY = BENCH / "large"

NAMES = sorted(path.stem for path in DIRECTORY.glob("*.pl"))


def case(name: str) -> Case:
    swipl = require("swipl", "install SWI-Prolog (Debian package swi-prolog-nox)")
    home = run([swipl, "--home"], 30).output.strip()
    return replace(from_header(DIRECTORY / f"{name}.pl"), binwam_options=(f"--swi-library={home}",))
