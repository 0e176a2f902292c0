"""Measurements as Markdown tables."""

import statistics
from collections.abc import Sequence

from . import BenchError, plot
from .measure import Row

BASELINE = "swipl"
MISSING = "-"


def comparison(rows: Sequence[Row], systems: Sequence[str]) -> str:
    """Times, speeds as multiples of the baseline's, and peak memory."""
    rivals = [name for name in systems if name != BASELINE] if BASELINE in systems else []
    header = [
        "program",
        *(f"{name} s" for name in systems),
        *(f"{name} speed" for name in rivals),
        *(f"{name} MiB" for name in systems),
    ]
    speeds = {name: [_ratio(row, BASELINE, row, name) for row in rows] for name in rivals}
    body = [
        [
            row.case.name,
            *(_seconds(row, name) for name in systems),
            *(_factor(speeds[name][index]) for name in rivals),
            *(_memory(row, name) for name in systems),
        ]
        for index, row in enumerate(rows)
    ]
    if rivals:
        blanks = [""] * len(systems)
        body.append(["geometric mean", *blanks, *map(_mean, speeds.values()), *blanks])
    return table(header, body)


def chart(rows: Sequence[Row]) -> str:
    """Speeds as multiples of the baseline's, as SVG."""
    rivals = [name for row in rows[:1] for name in row.figures if name != BASELINE]
    if not rivals or BASELINE not in rows[0].figures:
        raise BenchError(f"a chart needs a classic program, {BASELINE} and another system")
    speeds = {name: [_ratio(row, BASELINE, row, name) or 0 for row in rows] for name in rivals}
    return plot.bars("Speed as a multiple of swipl -O", [row.case.name for row in rows], speeds)


def scaling(pairs: Sequence[tuple[Row, Row]], systems: Sequence[str]) -> str:
    """How time and memory grow from each case to its tenfold version."""
    header = ["program", "system", "1x s", "10x s", "time ratio", "1x MiB", "10x MiB"]
    body = [
        [
            small.case.name,
            name,
            _seconds(small, name),
            _seconds(large, name),
            _factor(_ratio(large, name, small, name)),
            _memory(small, name),
            _memory(large, name),
        ]
        for small, large in pairs
        for name in systems
    ]
    return table(header, body)


def thread_gains(rows: Sequence[Row], systems: Sequence[str]) -> str:
    """How much sooner `NAME_2` ends on two threads than `NAME_1` on one; empty without a pair."""
    by_name = {row.case.name: row for row in rows}
    body = [
        [name[:-2], *(_factor(_ratio(one, system, two, system)) for system in systems)]
        for name, one in by_name.items()
        if name.endswith("_1") and (two := by_name.get(f"{name[:-2]}_2"))
    ]
    return table(["program", *(f"{name} gain" for name in systems)], body) if body else ""


def failures(rows: Sequence[Row]) -> str:
    return "\n\n".join(
        f"{row.case.name} on {name}:\n```\n{reason}\n```"
        for row in rows
        for name, reason in row.failures.items()
    )


def _ratio(above: Row, above_system: str, below: Row, below_system: str) -> float | None:
    top, bottom = above.figures.get(above_system), below.figures.get(below_system)
    return top.seconds / bottom.seconds if top and bottom and bottom.seconds else None


def _mean(ratios: Sequence[float | None]) -> str:
    """The geometric mean, which says so if it leaves out programs that failed."""
    known = [ratio for ratio in ratios if ratio]
    if not known:
        return MISSING
    partial = f" ({len(known)} of {len(ratios)})" if len(known) < len(ratios) else ""
    return _factor(statistics.geometric_mean(known)) + partial


def _factor(ratio: float | None) -> str:
    return MISSING if ratio is None else f"{ratio:.2f}"


def _seconds(row: Row, system: str) -> str:
    if system not in row.figures:
        return MISSING if system in row.case.unable else "failed"
    seconds = row.figures[system].seconds
    return f"{seconds:.4f}" if seconds < 0.1 else f"{seconds:.3f}"


def _memory(row: Row, system: str) -> str:
    return f"{row.figures[system].peak_mib:.0f}" if system in row.figures else MISSING


def table(header: list[str], body: list[list[str]]) -> str:
    """Aligns the first column to the left and the others to the right."""
    widths = [max(map(len, column)) for column in zip(header, *body, strict=True)]
    rule = ["-" * widths[0], *("-" * (width - 1) + ":" for width in widths[1:])]
    return "\n".join(
        "| " + " | ".join([first.ljust(widths[0]), *map(str.rjust, rest, widths[1:])]) + " |"
        for first, *rest in [header, rule, *body]
    )
