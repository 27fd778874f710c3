"""Pictures of a census and of a match. matplotlib is imported only when one is drawn."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from . import _layout
from ._layout import Pairs, Points
from ._text import optional

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_INK, _BLUE, _PALE_BLUE, _GRAY = "#222222", "#1f5fa8", "#a9c7e8", "#c4c4c4"
_ROW_INCHES = 0.52
_ROWS_IN_A_COLUMN = 15
_LONGEST_NAME = 14


class Bar(NamedTuple):
    edges: Pairs
    name: str
    estimate: int
    low: int
    high: int


def draw_census(title: str, k: int, bars: Sequence[Bar], directed: bool) -> "Figure":
    columns = -(-len(bars) // _ROWS_IN_A_COLUMN)
    rows = -(-len(bars) // columns)
    size = 7 * columns, rows * _ROW_INCHES + 1.1
    figure: Figure = optional("matplotlib.pyplot").figure(figsize=size, layout="constrained")
    figure.suptitle(title)
    # Each column has its icons, its chart, and a gap.
    grid = figure.add_gridspec(1, 3 * columns, width_ratios=[1, 8, 0.5] * columns)
    largest = float(max(2, *(bar.high for bar in bars)))
    for column in range(columns):
        shown = bars[column * rows :][:rows]
        icons, chart = (
            figure.add_subplot(grid[3 * column]),
            figure.add_subplot(grid[3 * column + 1]),
        )
        _draw_bars(chart, shown, rows, largest)
        icons.set_axis_off()
        for row, bar in enumerate(shown):
            icon = icons.inset_axes((0, 1 - (row + 1) / rows, 1, 1 / rows))
            points = _layout.pattern(k, bar.edges)
            _frame(icon, 1.3)
            _draw_edges(icon, points, bar.edges, _INK, width=0.9, arrow_at=0.95 * directed)
            icon.scatter(points[:, 0], points[:, 1], s=13, color=_BLUE, zorder=3)
    return figure


def _draw_bars(chart: "Axes", bars: Sequence[Bar], rows: int, largest: float) -> None:
    chart.set_xscale("log")
    chart.set_xlim(0.5, largest * 1.5)
    chart.set_ylim(rows - 0.5, -0.5)
    chart.set_xlabel("copies")
    chart.set_yticks(range(len(bars)), [bar.name for bar in bars])
    chart.tick_params(axis="y", length=0)
    chart.spines[["top", "right"]].set_visible(False)
    for row, (_, _, estimate, low, high) in enumerate(bars):
        chart.barh(row, float(estimate), height=0.55, color=_PALE_BLUE)
        label = _brief(estimate)
        if low < high:
            span = [max(float(low), 0.4), float(high)]
            chart.plot(span, [row, row], color=_INK, marker="|", linewidth=1)
            label += f"\n{_brief(low)} to {_brief(high)}"
        place = chart.get_yaxis_transform()
        chart.text(1.02, row, label, transform=place, va="center", fontsize=9)


def _brief(count: int) -> str:
    return (
        f"{count:,}"
        if count < 10**9
        else f"{float(count):.2e}".replace("e+0", "e").replace("+", "")
    )


def draw_match(
    ax: "Axes | None",
    nodes: Sequence[object],
    k: int,
    edges: Pairs,
    others: Pairs,
    directed: bool,
) -> "Axes":
    """The first k `nodes` and the `edges` are the copy. `others` are all the edges among them."""
    if ax is None:
        ax = optional("matplotlib.pyplot").figure(figsize=(6, 6), layout="constrained").gca()
    assert ax is not None
    own = {*edges} if directed else {*edges, *((head, tail) for tail, head in edges)}
    # Edges between two neighbors would hide those that matter.
    others = [edge for edge in others if edge not in own and min(edge) < k]
    points = _layout.neighborhood(len(nodes), k, edges, others)
    names = [_shortened(str(node)) for node in nodes]
    # Long names in the ring point outward, so that they do not cover each other.
    is_radial = any(len(name) > 3 for name in names[k:])
    _frame(ax, max(np.abs(points).max(), 1) + (0.9 if is_radial else 0.25))
    for some, color, width in (others, _GRAY, 0.8), (edges, _BLUE, 2.5):
        _draw_edges(ax, points, some, color, width)
        if directed:
            # At an edge's end, a name would hide the arrow's head.
            _draw_edges(ax, points, some, color, width, arrow_at=0.65)
    for index, (name, (x, y)) in enumerate(zip(names, points, strict=True)):
        fill, rim, ink, size = (
            (_BLUE, _BLUE, "white", 9) if index < k else ("white", _GRAY, _INK, 7)
        )
        box = {"boxstyle": "round,pad=0.35", "facecolor": fill, "edgecolor": rim}
        text = ax.text(x, y, name, c=ink, size=size, ha="center", va="center", bbox=box)
        text.set_parse_math(False)
        if is_radial and index >= k:
            angle = np.degrees(np.arctan2(y, x)) + 180 * (x < 0)
            text.set(rotation=angle, rotation_mode="anchor", ha="right" if x < 0 else "left")
    return ax


def _shortened(name: str) -> str:
    return name if len(name) <= _LONGEST_NAME else name[: _LONGEST_NAME - 1] + "…"


def _frame(ax: "Axes", reach: float) -> None:
    ax.set(xlim=(-reach, reach), ylim=(-reach, reach), aspect="equal")
    ax.set_axis_off()


def _draw_edges(
    ax: "Axes", points: Points, edges: Pairs, color: str, width: float, arrow_at: float = 0
) -> None:
    """Draws lines, or arrows that reach the share `arrow_at` of the way."""
    arrow = optional("matplotlib.patches").FancyArrowPatch
    style = {"arrowstyle": "-|>" if arrow_at else "-", "mutation_scale": 5 + 4 * width}
    for tail, head in edges:
        end = points[tail] + (arrow_at or 1) * (points[head] - points[tail])
        ax.add_patch(arrow(points[tail], end, shrinkA=0, shrinkB=0, color=color, lw=width, **style))
