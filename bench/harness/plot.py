"""Line and bar charts as SVG text."""

import math
from collections.abc import Mapping, Sequence
from html import escape

COLOURS = ["#1f77b4", "#d95f02", "#1b9e77", "#7570b3", "#a6761d"]
WIDTH = 640
LEFT, RIGHT, TOP = 120, 20, 50

Series = Mapping[str, Sequence[float]]


def lines(title: str, x_label: str, ticks: Sequence[str], y_label: str, series: Series) -> str:
    """One line a series, over evenly spaced ticks."""
    bottom = 320
    grid = _grid(max(max(values) for values in series.values()))

    def x(index: int) -> float:
        return LEFT + index * (WIDTH - LEFT - RIGHT) / (len(ticks) - 1)

    def y(value: float) -> float:
        return bottom - value / grid[-1] * (bottom - TOP)

    parts = [
        _text((WIDTH + LEFT) / 2, bottom + 38, x_label),
        _text(LEFT - 8, TOP - 12, y_label, "end"),
    ]
    parts += [_text(x(index), bottom + 18, tick) for index, tick in enumerate(ticks)]
    for value in grid:
        parts.append(_rule(LEFT, y(value), WIDTH - RIGHT, y(value)))
        parts.append(_text(LEFT - 8, y(value) + 4, f"{value:g}", "end"))
    for colour, values in zip(COLOURS, series.values(), strict=False):
        points = " ".join(f"{x(index):.1f},{y(value):.1f}" for index, value in enumerate(values))
        parts.append(
            f'<polyline points="{points}" fill="none" stroke="{colour}" stroke-width="2"/>'
        )
    return _figure(title, bottom + 50, list(series), parts)


def bars(title: str, names: Sequence[str], series: Series) -> str:
    """For each name, one horizontal bar a series."""
    pitch = 8 * len(series) + 6
    bottom = TOP + pitch * len(names)
    grid = _grid(max(max(values) for values in series.values()))
    scale = (WIDTH - LEFT - RIGHT) / grid[-1]
    parts = []
    for value in grid:
        parts.append(_rule(LEFT + value * scale, TOP, LEFT + value * scale, bottom))
        parts.append(_text(LEFT + value * scale, bottom + 16, f"{value:g}"))
    for row, name in enumerate(names):
        parts.append(_text(LEFT - 6, TOP + pitch * (row + 0.5) + 2, name, "end"))
        for number, (colour, values) in enumerate(zip(COLOURS, series.values(), strict=False)):
            place = f'x="{LEFT}" y="{TOP + pitch * row + 8 * number}"'
            parts.append(
                f'<rect {place} width="{values[row] * scale:.1f}" height="7" fill="{colour}"/>'
            )
    return _figure(title, bottom + 28, list(series), parts)


def _grid(highest: float) -> list[float]:
    """Round values from 0 to just past the highest."""
    unit = 10.0 ** math.floor(math.log10(highest / 5))
    step = next(unit * factor for factor in (1, 2, 5, 10) if highest / (unit * factor) <= 7)
    return [step * count for count in range(math.ceil(highest / step) + 1)]


def _text(x: float, y: float, text: str, anchor: str = "middle", colour: str = "#222") -> str:
    place = f'x="{x:.1f}" y="{y:.1f}"'
    return f'<text {place} text-anchor="{anchor}" fill="{colour}">{escape(text)}</text>'


def _rule(x1: float, y1: float, x2: float, y2: float) -> str:
    return f'<path d="M{x1:.1f} {y1:.1f}L{x2:.1f} {y2:.1f}" stroke="#ddd"/>'


def _figure(title: str, height: int, legend: Sequence[str], parts: Sequence[str]) -> str:
    keys = [
        _text(LEFT + 10 + 135 * number, TOP - 12, f"\u25a0 {name}", "start", COLOURS[number])
        for number, name in enumerate(legend)
    ]
    return "\n".join(
        [
            f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {height}"'
            f' width="{WIDTH}" font-family="sans-serif" font-size="12">',
            f'<rect width="{WIDTH}" height="{height}" fill="white"/>',
            _text(WIDTH / 2, 18, title),
            *keys,
            *parts,
            "</svg>\n",
        ]
    )
