"""Runs one program to its end and measures it. A run that goes wrong raises `BenchError`."""

import contextlib
import os
import shutil
import signal
import subprocess
import tempfile
import threading
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from . import BenchError


@dataclass(frozen=True)
class Run:
    """What one successful process printed and used."""

    output: str
    wall_seconds: float
    cpu_seconds: float


def require(program: str, remedy: str) -> str:
    """The absolute path of a program, given by name or by path."""
    path = shutil.which(program)
    if path is None:
        raise BenchError(f"cannot run {program}: {remedy}")
    return str(Path(path).absolute())


def run(command: Sequence[str], timeout: float, directory: Path | None = None) -> Run:
    """Runs a command with empty input. It must end within the timeout, with status 0."""
    with tempfile.TemporaryFile() as output, tempfile.TemporaryFile() as errors:
        start = time.perf_counter()
        process = subprocess.Popen(
            command,
            cwd=directory,
            stdin=subprocess.DEVNULL,
            stdout=output,
            stderr=errors,
            start_new_session=True,
        )
        watchdog = threading.Timer(timeout, _kill_group, [process.pid])
        watchdog.start()
        try:
            _, status, usage = os.wait4(process.pid, 0)
            seconds = time.perf_counter() - start
        except KeyboardInterrupt:
            _kill_group(process.pid)
            raise
        finally:
            watchdog.cancel()
        process.returncode = os.waitstatus_to_exitcode(status)
        if seconds >= timeout:
            raise BenchError(f"did not end within {timeout:g} s")
        if process.returncode != 0:
            errors.seek(0)
            last_lines = errors.read().decode(errors="replace").splitlines()[-5:]
            raise BenchError("\n".join([f"exit status {process.returncode}", *last_lines]))
        output.seek(0)
        return Run(output.read().decode(errors="replace"), seconds, usage.ru_utime + usage.ru_stime)


def run_with_peak(command: Sequence[str], timeout: float) -> tuple[Run, float]:
    """As `run`, and gives the peak resident memory in MiB too.

    A child's peak starts at its parent's size, so the parent is GNU time and not Python.
    """
    gnu_time = require("time", "install GNU time (Debian package time)")
    with tempfile.NamedTemporaryFile("r") as report:
        result = run([gnu_time, "--format=%M", f"--output={report.name}", *command], timeout)
        return result, int(report.read()) / 1024


def _kill_group(leader: int) -> None:
    with contextlib.suppress(ProcessLookupError):
        os.killpg(leader, signal.SIGKILL)
