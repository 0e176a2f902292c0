"""Runs a case on several systems in turn, so that a change in the machine's load hits them all.

Every run's output is checked. A system that fails on a case gets no figures for it.
"""

import statistics
import sys
from collections.abc import Sequence
from dataclasses import dataclass, field

from . import BenchError
from .case import Case
from .process import run, run_with_peak
from .systems import System


@dataclass(frozen=True)
class Settings:
    repeat: int
    timeout: float
    cpu_clock: bool


@dataclass(frozen=True)
class Figures:
    seconds: float
    peak_mib: float


@dataclass
class Row:
    """The median time and the largest peak of each system, or what went wrong on it."""

    case: Case
    figures: dict[str, Figures] = field(default_factory=dict)
    failures: dict[str, str] = field(default_factory=dict)


def measure(case: Case, systems: Sequence[System], settings: Settings) -> Row:
    print(case.name, end=":", file=sys.stderr, flush=True)
    row = Row(case)
    able = [system for system in systems if system.name not in case.unable]
    commands = {system.name: system.command(case) for system in able}
    samples: dict[str, list[Figures]] = {name: [] for name in commands}
    for _ in range(settings.repeat):
        for name in list(samples):
            try:
                sample = _sample(case, commands[name], settings)
            except BenchError as error:
                row.failures[name] = str(error)
                del samples[name]
                print(f" {name} failed", end="", file=sys.stderr, flush=True)
            else:
                samples[name].append(sample)
                print(f" {name} {sample.seconds:.3f}", end="", file=sys.stderr, flush=True)
    print(file=sys.stderr)
    for name, taken in samples.items():
        seconds = statistics.median(sample.seconds for sample in taken)
        row.figures[name] = Figures(seconds, max(sample.peak_mib for sample in taken))
    ours = row.figures.get("binwam")
    if ours and case.peak_limit and ours.peak_mib > case.peak_limit:
        row.failures["binwam"] = f"used {ours.peak_mib:.0f} MiB, over {case.peak_limit:g}"
    return row


def _sample(case: Case, command: Sequence[str], settings: Settings) -> Figures:
    first, peak = run_with_peak(command, settings.timeout)
    case.check(first.output)
    if case.times_itself:
        return Figures(float(first.output), peak)
    timed = [first]
    if case.launches > 1:
        # Measuring memory starts one more process, which would show in so short a time.
        timed = [run(command, settings.timeout) for _ in range(case.launches)]
        for launch in timed:
            case.check(launch.output)
    times = (launch.cpu_seconds if settings.cpu_clock else launch.wall_seconds for launch in timed)
    return Figures(statistics.fmean(times), peak)
