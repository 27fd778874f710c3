"""Pictures of a match. matplotlib is imported only when one is drawn."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from . import _layout
from ._layout import Pairs, Points
from ._text import optional

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.text import Text

_INK, _BLUE, _GRAY = "#222222", "#1f5fa8", "#c4c4c4"
_LONGEST_NAME = 14
NAME_POINTS = 9
# The radius of a copy whose names are short.
_USUAL_UNIT_INCHES = 1.2


def draw_match(
    ax: "Axes | None",
    nodes: Sequence[object],
    k: int,
    edges: Pairs,
    others: Pairs,
    directed: bool,
) -> "Axes":
    """The first k `nodes` and the `edges` are the copy. `others` are all the edges among them."""
    own = {*edges} if directed else {*edges, *((head, tail) for tail, head in edges)}
    # Edges between two neighbors would hide those that matter.
    others = [edge for edge in others if edge not in own and min(edge) < k]
    names = [shortened(str(node)) for node in nodes]
    boxes = np.array([box_inches(name) for name in names[:k]])
    inner, unit_inches = _layout.with_room(edges, boxes, _USUAL_UNIT_INCHES)
    points = _layout.neighborhood(inner, len(nodes), others)
    # Long names in the ring point outward, so that they do not cover each other.
    is_radial = any(len(name) > 3 for name in names[k:])
    margin = max(0.3, (1.0 if is_radial else 0.15 + boxes[:, 0].max() / 2) / unit_inches)
    reach = max(np.abs(points).max(), 1) + margin
    inches = 2 * reach * unit_inches
    if ax is None:
        size = max(inches, 5)
        ax = optional("matplotlib.pyplot").figure(figsize=(size, size)).add_axes((0, 0, 1, 1))
    assert ax is not None
    _frame(ax, reach)
    # In a smaller frame than the names need, they shrink.
    scale = min(1.0, min(ax.get_window_extent().size) / ax.figure.dpi / inches)
    for some, color, width in (others, _GRAY, 0.8), (edges, _BLUE, 2.5):
        _draw_edges(ax, points, some, color, width)
        if directed:
            # At an edge's end, a name would hide the arrow's head.
            _draw_edges(ax, points, some, color, width, arrow_at=0.65)
    for index, (name, (x, y)) in enumerate(zip(names, points, strict=True)):
        text = draw_name(ax, (x, y), name, index < k, scale * (NAME_POINTS if index < k else 7))
        if is_radial and index >= k:
            angle = np.degrees(np.arctan2(y, x)) + 180 * (x < 0)
            text.set(rotation=angle, rotation_mode="anchor", ha="right" if x < 0 else "left")
    return ax


def draw_name(
    ax: "Axes", place: tuple[float, float], name: str, is_marked: bool, points: float
) -> "Text":
    fill, rim, ink = (_BLUE, _BLUE, "white") if is_marked else ("white", _GRAY, _INK)
    box = {"boxstyle": "round,pad=0.35", "facecolor": fill, "edgecolor": rim}
    text = ax.text(*place, name, c=ink, size=points, ha="center", va="center", bbox=box)
    text.set_parse_math(False)
    return text


def box_inches(name: str) -> tuple[float, float]:
    """About the width and the height of a name with its box. Capitals are wider than most."""
    return (0.75 * len(name) + 0.7) * NAME_POINTS / 72, 1.8 * NAME_POINTS / 72


def shortened(name: str) -> str:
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
