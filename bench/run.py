#!/usr/bin/env python3
"""Measures binwam against `swipl -O` and `gplc`, checks every output, and prints Markdown tables.

The exit status is 1 if any run failed or printed the wrong thing, and 2 if nothing could be run.
"""

import argparse
import fnmatch
import shlex
import sys
import tempfile
from collections.abc import Iterable
from pathlib import Path

from harness import (
    BenchError,
    classic,
    constraints,
    growth,
    large,
    loading,
    operations,
    remote,
    report,
    workloads,
    xsb,
)
from harness.case import Case
from harness.measure import Row, Settings, measure
from harness.process import require, run
from harness.systems import Binwam, Gplc, Swipl, System, build_binwam

SETS = {
    "classic": list(classic.ROUNDS),
    "workloads": workloads.NAMES,
    "operations": operations.NAMES,
    "large": large.NAMES,
    "constraints": constraints.NAMES,
    "loading": loading.NAMES,
    "ai_tests": xsb.NAMES,
    "remote": remote.NAMES,
}
EMBEDDING = "embedding"
SCALABLE = [*workloads.TENFOLD, "consult", growth.NAME]
SYSTEMS = ["binwam", "emulator", "swipl", "gplc"]
QUICK_DIVISOR = 4


def positive(text: str) -> int:
    if int(text) < 1:
        raise argparse.ArgumentTypeError("must be at least 1")
    return int(text)


def system_names(text: str) -> list[str]:
    names = text.split(",")
    if not set(names) <= set(SYSTEMS):
        raise argparse.ArgumentTypeError(f"choose among {','.join(SYSTEMS)}")
    return [name for name in SYSTEMS if name in names]


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add(
        "programs",
        nargs="*",
        metavar="NAME",
        help=f"a set ({', '.join(SETS)}), a program, a pattern such as 'engine_*', or {EMBEDDING};"
        " default: all",
    )
    add("--skip", action="append", default=[], metavar="NAME", help="leave these out; repeatable")
    add("--list", action="store_true", help="print the chosen programs, and run nothing")
    add(
        "--systems",
        type=system_names,
        metavar="A,B",
        help=f"default: {','.join(SYSTEMS)}, and binwam alone with --scale",
    )
    add("--binwam", metavar="PATH", help="measure this program, and build nothing")
    add("--binwam-options", default="", metavar="TEXT", help="as in --binwam-options='--iso'")
    add("--repeat", type=positive, metavar="N", help="runs of each program; default: 3")
    add("--quick", action="store_true", help="one run each, and a quarter of the classic rounds")
    add("--chart", type=Path, metavar="FILE", help="draw the classic set's speeds as SVG")
    add("--cpu", action="store_true", help="report processor time, steadier on a busy machine")
    add("--timeout", type=positive, default=300, metavar="SECONDS", help="for a run; default: 300")
    add(
        "--scale",
        action="store_true",
        help="compare programs with themselves at ten times the size",
    )
    add(
        "--stage",
        type=Path,
        metavar="DIRECTORY",
        help="leave the chosen classic programs there for profiling, and run nothing",
    )
    return parser.parse_args()


def matching(patterns: Iterable[str], available: list[str]) -> set[str]:
    """The programs that sets, names and patterns stand for. Each must stand for at least one."""
    names: set[str] = set()
    for pattern in patterns:
        found = set(SETS.get(pattern) or fnmatch.filter(available, pattern)) & set(available)
        if not found:
            raise BenchError(f"no program matches '{pattern}' among: {' '.join(available)}")
        names |= found
    return names


def choose_programs(options: argparse.Namespace) -> list[str]:
    if options.stage:
        available = SETS["classic"]
    elif options.scale:
        available = SCALABLE
    else:
        available = [name for names in SETS.values() for name in names]
        # That is a program of its own, which has to be built.
        available += [] if options.binwam else [EMBEDDING]
    chosen = matching(options.programs or ["*"], available) - matching(options.skip, available)
    return [name for name in available if name in chosen]


def choose_systems(options: argparse.Namespace) -> list[System]:
    names = options.systems or (["binwam"] if options.scale else SYSTEMS)
    systems: list[System] = []
    if "binwam" in names or "emulator" in names:
        program = require(options.binwam or build_binwam(), "no such executable file")
        extra = shlex.split(options.binwam_options)
        tiers = [Binwam(program, extra), Binwam(program, [*extra, "--native=off"], "emulator")]
        systems += [tier for tier in tiers if tier.name in names]
    return systems + [peer for peer in (Swipl(), Gplc()) if peer.name in names]


def classic_rounds(name: str, quick: bool) -> int:
    return max(1, classic.ROUNDS[name] // (QUICK_DIVISOR if quick else 1))


def prepare(name: str, quick: bool, directory: Path) -> Case:
    if name in classic.ROUNDS:
        return classic.case(name, classic_rounds(name, quick), directory)
    if name in operations.NAMES:
        return operations.case(name)
    if name in large.NAMES:
        return large.case(name)
    if name in constraints.NAMES:
        return constraints.case(name, directory)
    if name in xsb.NAMES:
        return xsb.case(name, directory)
    return loading.case(name, directory) if name in loading.NAMES else workloads.case(name)


def prepare_tenfold(name: str, directory: Path) -> Case:
    if name == "consult":
        return loading.consult_case("consult_x10", 10 * loading.FACTS, directory)
    return workloads.tenfold_case(name, directory)


def without_gplc(systems: list[System]) -> list[System]:
    """GNU Prolog has no engines, threads or big integers, so it runs only two of the sets."""
    return [system for system in systems if not isinstance(system, Gplc)]


def compare_systems(
    programs: list[str], systems: list[System], settings: Settings, quick: bool, directory: Path
) -> list[Row]:
    all_rows = []
    for title, members in SETS.items():
        able = systems if title in ("classic", "constraints") else without_gplc(systems)
        cases = (prepare(name, quick, directory) for name in programs if able and name in members)
        if rows := [measure(case, able, settings) for case in cases]:
            table = report.comparison(rows, [system.name for system in able])
            print(f"\n## {title.capitalize()}\n\n{table}", flush=True)
            if gains := report.thread_gains(rows, [system.name for system in able]):
                print(f"\n## Two threads against one\n\n{gains}", flush=True)
            all_rows += rows
    return all_rows


def compare_sizes(
    programs: list[str], systems: list[System], settings: Settings, directory: Path
) -> list[Row]:
    pairs = [
        (
            measure(prepare(name, False, directory), systems, settings),
            measure(prepare_tenfold(name, directory), systems, settings),
        )
        for name in programs
        if systems
    ]
    print(f"\n## Ten times the size\n\n{report.scaling(pairs, [each.name for each in systems])}")
    return [row for pair in pairs for row in pair]


def print_embedding_costs(options: argparse.Namespace) -> None:
    """The Rust API has no peer to compare with. Its program checks and times itself."""
    divisor = QUICK_DIVISOR if options.quick else 1
    table = run([build_binwam("costs"), str(divisor)], options.timeout).output
    print(f"## Embedding\n\n{table}", flush=True)


def benchmark(programs: list[str], options: argparse.Namespace) -> int:
    if EMBEDDING in programs:
        print_embedding_costs(options)
        programs = [name for name in programs if name != EMBEDDING]
        if not programs:
            return 0
    systems = choose_systems(options)
    settings = Settings(options.repeat or (1 if options.quick else 3), options.timeout, options.cpu)
    clock = "Processor" if options.cpu else "Wall"
    print(f"{clock} time of the whole process, the median of {settings.repeat}.", flush=True)
    print(
        "Speed is a multiple of the speed of `swipl -O`. MiB is peak resident memory.", flush=True
    )
    ours = [system for system in systems if isinstance(system, Binwam)]
    brokered = [name for name in programs if ours and name in remote.NAMES]
    too_fast: list[str] = []
    if ours and growth.NAME in programs:
        idioms, too_fast = growth.compare(ours[0], settings)
        print(f"\n## Idioms at ten times the size\n\n{idioms}", flush=True)
        if too_fast:
            print(f"\nThese grow too fast: {', '.join(too_fast)}.")
        if programs == [growth.NAME]:
            return 1 if too_fast else 0
    programs = [name for name in programs if name not in [*remote.NAMES, growth.NAME]]
    with tempfile.TemporaryDirectory(prefix="binwam-bench-") as scratch:
        if options.scale:
            rows = compare_sizes(programs, without_gplc(systems), settings, Path(scratch))
        else:
            rows = compare_systems(programs, systems, settings, options.quick, Path(scratch))
    for name in brokered:
        print(f"\n## {name}\n\n{remote.table(name, ours[0], settings)}", flush=True)
    if not rows and not brokered:
        raise BenchError("nothing to run: no program is left, or gplc alone has no classic one")
    if options.chart:
        options.chart.write_text(report.chart([r for r in rows if r.case.name in classic.ROUNDS]))
    if failures := report.failures(rows):
        print(f"\n## Failures\n\n{failures}")
    return 1 if failures or too_fast else 0


def main() -> int:
    options = parse_options()
    try:
        programs = choose_programs(options)
        if options.list:
            print("\n".join(programs))
        elif options.stage:
            for name in programs:
                print(classic.stage(name, classic_rounds(name, options.quick), options.stage))
        else:
            return benchmark(programs, options)
    except (BenchError, OSError) as error:
        print(f"run.py: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
    return 0


if __name__ == "__main__":
    sys.exit(main())
