#!/usr/bin/env python3
"""Runs the experiments on the collectors, and writes docs/experiments.md with its plots."""

import argparse
import sys
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

from harness import BenchError, plot, process
from harness.report import table
from harness.systems import build_binwam

BENCH = Path(__file__).resolve().parent
DOCS = BENCH.parent / "docs"
TIMEOUT = 120
PROGRAMS = ["hanoi", "derivatives", "tree"]
PERCENTAGES = [0, 10, 20, 30, 40, 50, 60, 70, 80, 90, 100]
THRESHOLDS = ["16k", "64k", "256k", "1m", "4m", "16m", "64m"]
WORKLOADS = [
    "bignum_factoradic",
    "bignum_factorial",
    "symbols_dead",
    "symbols_live",
    "findall_large",
    "findall_small",
    "engine_abandoned",
]


@dataclass(frozen=True)
class Outcome:
    seconds: float
    resident_mib: float
    symbols: int
    engines: int
    heap_seconds: float
    symbol_seconds: float
    peak_heap_mib: float


@dataclass(frozen=True)
class Lab:
    binwam: str
    repeat: int

    def command(self, goals: Sequence[str], *rest: str | Path) -> list[str]:
        options = [word for goal in goals for word in ("-g", goal)]
        return [self.binwam, "-q", "--stack-limit=8g", *options, "-t", "halt", *map(str, rest)]

    def once(self, goals: Sequence[str], *rest: str | Path) -> Outcome:
        command = self.command([*goals, "report"], *rest, BENCH / "experiments/report.pl")
        run, resident = process.run_with_peak(command, TIMEOUT)
        symbols, engines, heap, symbol, peak = map(float, run.output.splitlines()[-1].split())
        return Outcome(
            run.wall_seconds, resident, int(symbols), int(engines), heap, symbol, peak / 2**20
        )

    def fastest(self, variants: Sequence[str], run: Callable[[str], Outcome]) -> list[Outcome]:
        """Each variant's fastest run. The variants take turns."""
        rounds = [[run(variant) for variant in variants] for _ in range(self.repeat)]
        return [
            min(runs, key=lambda outcome: outcome.seconds) for runs in zip(*rounds, strict=True)
        ]

    def program(self, name: str, setup: str, *options: str) -> Outcome:
        return self.once([setup, name], *options, BENCH / "experiments/programs.pl")

    def by_threshold(self, name: str) -> list[Outcome]:
        return self.fastest(
            THRESHOLDS, lambda size: self.program(name, "true", f"--minor-threshold={size}")
        )

    def by_heap_collector(self, name: str) -> list[Outcome]:
        return self.fastest(
            ["true", "false"], lambda on: self.program(name, f"set_prolog_flag(gc, {on})")
        )

    def by_symbol_collector(self, name: str) -> list[Outcome]:
        source = BENCH / f"workloads/{name}.pl"
        return self.fastest(
            ["symgc_on", "symgc_off"], lambda switch: self.once([switch, "main"], source)
        )


def figure(name: str, caption: str, svg: str) -> str:
    (DOCS / "plots").mkdir(exist_ok=True)
    (DOCS / f"plots/{name}.svg").write_text(svg)
    return f"![{caption}](plots/{name}.svg)"


def live_data(lab: Lab) -> list[str]:
    def milliseconds(percent: int) -> float:
        command = lab.command([f"keeping({percent})"], BENCH / "experiments/live_data.pl")
        return 1000 * min(float(process.run(command, TIMEOUT).output) for _ in range(lab.repeat))

    times = [milliseconds(percent) for percent in PERCENTAGES]
    ticks = [str(percent) for percent in PERCENTAGES]
    title = "One major collection of a 64 MB heap"
    return [
        "## Collection time against live data",
        "The heap always holds 64 MB of lists, of which a share is live: the experiment of\n"
        "figures 8 and 9 of Demoen, Engels and Tarau. With nothing live, what remains is a pass\n"
        "over the mark bits, one word for 64 cells.",
        table(["live %", *ticks], [["ms", *(f"{time:.1f}" for time in times)]]),
        figure(
            "live-data",
            title,
            plot.lines(title, "live data, %", ticks, "ms", {"collection": times}),
        ),
    ]


def threshold(lab: Lab) -> list[str]:
    outcomes = {name: lab.by_threshold(name) for name in PROGRAMS}
    times = {name: [run.seconds for run in runs] for name, runs in outcomes.items()}
    peaks = {name: [run.peak_heap_mib for run in runs] for name, runs in outcomes.items()}
    rows = [
        [f"{name}, {unit}", *(f"{value:.2f}" for value in series[name])]
        for unit, series in (("s", times), ("MiB", peaks))
        for name in PROGRAMS
    ]
    plots = [
        figure(name, title, plot.lines(title, "minor threshold", THRESHOLDS, unit, series))
        for name, title, unit, series in (
            ("threshold-time", "Time against the minor threshold", "s", times),
            ("threshold-heap", "Peak heap against the minor threshold", "MiB", peaks),
        )
    ]
    return [
        "## Time and peak heap against the minor threshold",
        "After figure 2 of Tabata and others. The programs are `bench/experiments/programs.pl`.",
        table(["--minor-threshold", *THRESHOLDS], rows),
        *plots,
    ]


def heap_collector(lab: Lab) -> list[str]:
    rows = []
    for name in PROGRAMS:
        on, off = lab.by_heap_collector(name)
        times = [f"{time:.2f}" for time in (on.seconds, on.heap_seconds, off.seconds)]
        rows.append([name, *times, f"{on.resident_mib:.0f}", f"{off.resident_mib:.0f}"])
    return [
        "## The heap collector on and off",
        "After table 4 of Li. Without collection a program streams through fresh memory.",
        table(["program", "on s", "collecting s", "off s", "on MiB", "off MiB"], rows),
    ]


def symbol_collector(lab: Lab) -> list[str]:
    outcomes = {name: lab.by_symbol_collector(name) for name in WORKLOADS}
    rows = [
        [
            name,
            switch,
            str(run.symbols),
            str(run.engines),
            *(f"{time:.2f}" for time in (run.seconds, run.heap_seconds, run.symbol_seconds)),
            f"{run.resident_mib:.0f}",
        ]
        for name, runs in outcomes.items()
        for switch, run in zip(("on", "off"), runs, strict=True)
    ]
    header = [
        "workload",
        "collector",
        "symbols left",
        "engines left",
        "total s",
        "heap s",
        "symbol s",
        "MiB",
    ]
    title = "Peak resident memory, MiB"
    memory = {
        switch: [runs[number].resident_mib for runs in outcomes.values()]
        for number, switch in enumerate(("collector on", "collector off"))
    }
    return [
        "## The symbol collector on and off",
        "After figures 3 to 6 of Tarau. What is left is counted at the end, with no final\n"
        "collection. Heap collections that the symbol collector starts count in both times.",
        table(header, rows),
        figure("symbol-collector", title, plot.bars(title, WORKLOADS, memory)),
    ]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--binwam", metavar="PATH", help="measure this program, and build nothing")
    parser.add_argument("--repeat", type=int, default=3, metavar="N", help="default: 3")
    options = parser.parse_args()
    try:
        lab = Lab(options.binwam or str(build_binwam()), max(options.repeat, 1))
        parts = [
            part
            for run in (live_data, threshold, heap_collector, symbol_collector)
            for part in run(lab)
        ]
    except BenchError as error:
        print(error, file=sys.stderr)
        return 1
    opening = (
        "`python3 bench/experiments.py` writes this page. Each figure is the best of\n"
        f"{lab.repeat} runs, on the machine that [Performance](performance.md) describes."
    )
    (DOCS / "experiments.md").write_text(
        "\n\n".join(["# Experiments on the collectors", opening, *parts]) + "\n"
    )
    return 0


if __name__ == "__main__":
    sys.exit(main())
