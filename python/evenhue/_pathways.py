"""A picture of several copies as one graph, in columns from their first vertices to their last."""

import itertools
from collections import Counter, defaultdict
from collections.abc import Hashable, Sequence
from statistics import fmean
from typing import TYPE_CHECKING, NamedTuple, TypeAlias

from ._pictures import _BLUE, NAME_POINTS, box_inches, draw_name, shortened
from ._text import optional

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Edge: TypeAlias = tuple[Hashable, Hashable]
Copy: TypeAlias = tuple[Sequence[Hashable], Sequence[Edge]]

_ROW_INCHES, _GAP_INCHES = 0.42, 0.5
_SWEEPS = 9
_DARK_GRAY = "#8f8f8f"


class _Passage(NamedTuple):
    """Where a long edge crosses a column. It takes a row there, so it passes behind no name."""

    edge: Edge
    column: int


def draw(ax: "Axes | None", copies: Sequence[Copy], directed: bool) -> "Axes":
    uses = Counter[Edge]()
    for tail, head in (edge for _, edges in copies for edge in edges):
        uses[(head, tail) if not directed and (head, tail) in uses else (tail, head)] += 1
    xs = _columns(copies)
    names = {vertex: shortened(str(vertex)) for vertex in xs}
    routes: dict[Edge, list[Hashable]] = {}
    for edge in uses:
        start, end = (xs[vertex] for vertex in edge)
        passages = [_Passage(edge, x) for x in range(start, end, 1 if start < end else -1)[1:]]
        xs |= {passage: passage.column for passage in passages}
        routes[edge] = [edge[0], *passages, edge[1]]
    ys = _rows(xs, list(routes.values()))

    columns, reach = 1 + max(xs.values()), max(ys.values()) + 1
    box = max(box_inches(name)[0] for name in names.values())
    width, height = columns * (box + _GAP_INCHES), 2 * reach * _ROW_INCHES
    if ax is None:
        ax = optional("matplotlib.pyplot").figure(figsize=(width, height)).add_axes((0, 0, 1, 1))
    assert ax is not None
    ax.set(xlim=(-0.5, columns - 0.5), ylim=(-reach, reach))
    ax.set_axis_off()
    room = [pixels / ax.figure.dpi for pixels in ax.get_window_extent().size]
    points = NAME_POINTS * min(1.0, room[0] / width, 1.5 * room[1] / height)

    first, own_edges = copies[0]
    for vertex, name in names.items():
        draw_name(ax, (xs[vertex], ys[vertex]), name, vertex in first, points)
    for (tail, head), route in routes.items():
        is_own = (tail, head) in own_edges or (not directed and (head, tail) in own_edges)
        # A line is level within a column, and climbs only in the gaps.
        half = box / (box + _GAP_INCHES) / (2 if xs[tail] < xs[head] else -2)
        line = [(xs[stop] + side * half, ys[stop]) for stop in route for side in (-1, 1)]
        line[0], line[-1] = (xs[tail], ys[tail]), (xs[head], ys[head])
        color, zorder = (_BLUE, 2) if is_own else (_DARK_GRAY, 1)
        thickness = 1 + is_own + 2 * uses[tail, head] / len(copies)
        ax.plot(*zip(*line, strict=True), color=color, lw=thickness, zorder=zorder)
        if directed:
            arrow = optional("matplotlib.patches").FancyArrowPatch
            style = {"arrowstyle": "-|>", "mutation_scale": 14, "lw": 0, "shrinkB": 0}
            ax.add_patch(arrow(line[-3], line[-2], color=color, zorder=zorder, **style))
    return ax


def _columns(copies: Sequence[Copy]) -> dict[Hashable, int]:
    """A vertex stands to the right of those before it in a copy, unless a better copy disagrees."""
    before: dict[Hashable, set[Hashable]] = {it: set() for nodes, _ in copies for it in nodes}
    for vertices, edges in copies:
        for edge in edges:
            left, right = sorted(edge, key=vertices.index)
            if right not in before[left]:
                for vertex, earlier in before.items():
                    if vertex == right or right in earlier:
                        earlier |= {left, *before[left]}
    columns: dict[Hashable, int] = {}
    for vertex in sorted(before, key=lambda it: len(before[it])):
        columns[vertex] = max((columns[it] + 1 for it in before[vertex]), default=0)
    last, followed = max(columns.values()), set[Hashable]().union(*before.values())
    return {it: x if it in followed or not before[it] else last for it, x in columns.items()}


def _rows(columns: dict[Hashable, int], routes: Sequence[list[Hashable]]) -> dict[Hashable, float]:
    """Sorts each column by the rows of its neighbors on one side, so that few edges cross."""
    neighbors, members = defaultdict(list), defaultdict(list)
    for one, other in (pair for route in routes for pair in itertools.pairwise(route)):
        neighbors[one].append(other)
        neighbors[other].append(one)
    for stop, column in columns.items():
        members[column].append(stop)
    rows = dict.fromkeys(columns, 0.0)
    for side in itertools.islice(itertools.cycle([-1, 1]), _SWEEPS):
        for column in sorted(members, reverse=side > 0):
            stops = members[column]
            beside = {
                stop: [rows[it] for it in neighbors[stop] if columns[it] == column + side]
                for stop in stops
            }
            wished = {stop: fmean(beside[stop] or [rows[stop]]) for stop in stops}
            stops.sort(key=wished.__getitem__)
            rows |= {stop: row - (len(stops) - 1) / 2 for row, stop in enumerate(stops)}
    return rows
