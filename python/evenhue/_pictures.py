"""Pictures of a match. matplotlib is imported only when one is drawn."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from . import _layout
from ._layout import Pairs, Points
from ._text import optional

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_INK, _BLUE, _GRAY = "#222222", "#1f5fa8", "#c4c4c4"
_LONGEST_NAME = 14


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
