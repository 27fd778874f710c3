"""Charts with an icon for each pattern: counts, and significance profiles.

A chart remembers what it shows, so that drawing on its axes again overlays another network.
"""

import math
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, NamedTuple, cast

import numpy as np

from . import _layout
from ._arguments import whole
from ._rows import PatternRow, Row
from ._text import optional

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_INK, _GRAY = "#222222", "#c4c4c4"
# Okabe and Ito's colors, which readers with any kind of color vision tell apart.
_COLORS = ["#0072b2", "#e69f00", "#009e73", "#d55e00", "#cc79a7", "#56b4e9", "#f0e442", "#000000"]
_LABEL_COLORS: list[Any] = [_COLORS[index] for index in (3, 5, 7, 2, 4, 6, 1, 0)]
_MARKERS = "osD^v<>p"
# The order of Milo and others (2004), in which profiles are usually shown.
_TRIADS = "021D 021U 021C 111D 111U 201 030T 030C 120D 120U 120C 210 300"
_ICON_INCHES = 0.62
_ROWS_IN_A_COLUMN = 15


class Bar(NamedTuple):
    estimate: float
    low: float
    high: float


@dataclass
class _Chart:
    """What one axes shows."""

    kind: str
    slots: dict[Hashable, PatternRow] = field(default_factory=dict)
    series: list[tuple[str | None, dict[int, Any]]] = field(default_factory=list)
    """Each network's label, and its value at each slot."""
    artists: list[Any] = field(default_factory=list)
    strip: "Axes | None" = None
    """The axes that hold the icons, if the figure has such."""


def greatest(rows: Sequence[Row], top: int, size: Callable[[Row], float]) -> list[Row]:
    """All rows in their order, or if they are more than `top`, that many by descending size."""
    if len(rows) <= whole("top", top, least=1):
        return list(rows)
    return sorted(rows, key=lambda row: -size(row))[:top]


def draw_counts(
    ax: "Axes | None",
    label: str | None,
    k: int,
    bars: Sequence[tuple[PatternRow, Bar]],
    unit: str,
    title: str,
) -> "Figure":
    if ax is not None:
        chart = _extend(ax, unit, label, bars)
        _draw_bars(
            ax, chart, len(chart.slots), [it for _, own in chart.series for it in own.values()]
        )
        _draw_icons(ax, chart, k, "y", len(chart.slots))
        return cast("Figure", ax.figure)
    columns = max(math.ceil(len(bars) / _ROWS_IN_A_COLUMN), 1)
    rows = max(math.ceil(len(bars) / columns), 1)
    figure = _figure(7 * columns, rows * _ICON_INCHES + 1.1)
    figure.suptitle(title)
    grid = figure.add_gridspec(1, 2 * columns, width_ratios=[1, 6.5] * columns, wspace=0.04)
    for column in range(columns):
        icons, ax = (figure.add_subplot(grid[2 * column + side]) for side in (0, 1))
        chart = _extend(ax, unit, label, bars[column * rows :][:rows])
        _draw_bars(ax, chart, rows, [bar for _, bar in bars])
        chart.strip = icons
        _draw_icons(ax, chart, k, "y", rows)
        for slot, bar in chart.series[0][1].items():
            text = _brief(bar.estimate)
            text += f"\n{_brief(bar.low)} to {_brief(bar.high)}" * (bar.low < bar.high)
            place = ax.get_yaxis_transform()
            chart.artists.append(ax.text(1.02, slot, text, transform=place, va="center", size=9))
    return figure


def draw_profile(
    ax: "Axes | None", label: str | None, k: int, points: Sequence[tuple[PatternRow, float | None]]
) -> "Figure":
    if all("triad" in row.ids for row, _ in points):
        points = sorted(points, key=lambda point: _TRIADS.index(point[0].ids["triad"]))
    if ax is None:
        ax = _figure(max(len(points) * _ICON_INCHES + 1.2, 4), 4.2).gca()
    chart = _extend(ax, "profile", label, points)
    chart.artists.append(ax.axhline(0, color=_GRAY, linewidth=0.8, zorder=0))
    slots = range(len(chart.slots))
    for index, (name, values) in enumerate(chart.series):
        heights = [math.nan if (it := values.get(slot)) is None else it for slot in slots]
        marker = _MARKERS[index % len(_MARKERS)]
        chart.artists += ax.plot(slots, heights, marker=marker, color=_color(index), label=name)
    ax.set(xlim=(-0.5, max(len(slots), 1) - 0.5), ylabel="normalized z-score")
    ax.spines[["top", "right"]].set_visible(False)
    _draw_icons(ax, chart, k, "x", len(slots))
    return cast("Figure", ax.figure)


def _figure(width: float, height: float) -> "Figure":
    pyplot = optional("matplotlib.pyplot")
    return cast("Figure", pyplot.figure(figsize=(width, height), layout="constrained"))


def _color(index: int) -> str:
    return _COLORS[index % len(_COLORS)]


def _extend(
    ax: "Axes", kind: str, label: str | None, values: Sequence[tuple[PatternRow, Any]]
) -> _Chart:
    """Adds a network to the axes' chart, and takes away what was drawn, to be drawn anew."""
    chart: _Chart = vars(ax).get("_evenhue_chart", _Chart(kind))
    children = set(ax.get_children())
    if not (drawn := [it for it in chart.artists if it in children]):
        # The axes are new, or were cleared.
        chart = vars(ax)["_evenhue_chart"] = _Chart(kind)
    if chart.kind != kind:
        raise ValueError(f"these axes show {chart.kind}, not {kind}; draw on others")
    for artist in drawn:
        artist.remove()
    chart.artists = []
    keys = [(tuple(row.edges), row.directed, row.labels) for row, _ in values]
    for key, (row, _) in zip(keys, values, strict=True):
        chart.slots.setdefault(key, row)
    slots = {key: slot for slot, key in enumerate(chart.slots)}
    chart.series.append((label, {slots[key]: it[1] for key, it in zip(keys, values, strict=True)}))
    return chart


def _draw_bars(ax: "Axes", chart: _Chart, slots: int, scale: Sequence[Bar]) -> None:
    """The axis spans the bars of `scale`."""
    positive = [float(it) for bar in scale for it in bar if it > 0] or [1]
    least = min(positive) / 2
    ax.set(xscale="log", xlim=(least, max(positive) * 1.5), xlabel=chart.kind)
    ax.set_ylim(max(slots, 1) - 0.5, -0.5)
    ax.xaxis.set_minor_formatter(optional("matplotlib.ticker").NullFormatter())
    if max(positive) < 100 * least:
        ticker = optional("matplotlib.ticker")
        ax.xaxis.set_major_locator(ticker.LogLocator(subs=(1, 2, 5)))
        ax.xaxis.set_major_formatter(ticker.FuncFormatter(lambda value, _: _brief(value)))
    ax.spines[["top", "right"]].set_visible(False)
    height = min(0.76 / len(chart.series), 0.55)
    for index, (name, bars) in enumerate(chart.series):
        for slot, (estimate, low, high) in bars.items():
            y = slot + (index - (len(chart.series) - 1) / 2) * height
            (bar,) = ax.barh(y, float(estimate), height, color=_color(index), alpha=0.75)
            bar.set_label(name if slot == next(iter(bars)) else None)
            chart.artists.append(bar)
            if low < high:
                span = [max(float(low), least / 2), float(high)]
                chart.artists += ax.plot(span, [y, y], color=_INK, marker="|", linewidth=1)


def _brief(number: float) -> str:
    if number >= 10**9:
        return f"{float(number):.2e}".replace("e+0", "e").replace("+", "")
    return f"{int(number):,}" if number == int(number) else f"{number:.3g}"


def _draw_icons(ax: "Axes", chart: _Chart, k: int, axis: str, slots: int) -> None:
    """Gives each slot of an axis its name and its icon."""
    rows, slots = list(chart.slots.values()), max(slots, 1)
    width, height = (pixels / ax.figure.dpi for pixels in ax.bbox.size)
    size, pad = min((width if axis == "x" else height) / slots, _ICON_INCHES), 3.0
    if (strip := chart.strip) is None:
        across = (size + 0.06) / (height if axis == "x" else width)
        strip = ax.inset_axes((0, -across, 1, across) if axis == "x" else (-across, 0, across, 1))
        chart.artists.append(strip)
        pad += 72 * (size + 0.06)
    strip.clear()
    strip.set_axis_off()
    # Along the bottom, a long name would run into the next.
    is_short = axis == "x" and all("triad" in row.ids for row in rows)
    names = [row.ids["triad"] if is_short else row.name or _id(row) for row in rows]
    turn: dict[str, Any] = {"rotation": 90} if axis == "x" and not is_short else {}
    (ax.xaxis if axis == "x" else ax.yaxis).set_ticks(range(len(rows)), names, **turn)
    ax.tick_params(axis=cast(Any, axis), length=0, pad=pad)

    labels = list(dict.fromkeys(label for row in rows for label in row.labels or ()))
    palette = _LABEL_COLORS
    if len(labels) > len(palette):
        palette = list(optional("matplotlib").colormaps["turbo"](np.linspace(0, 1, len(labels))))
    colors = dict(zip(labels, palette, strict=False))
    for slot, row in enumerate(rows):
        box = (slot / slots, 0, 1 / slots, 1)
        icon = strip.inset_axes(box if axis == "x" else (0, 1 - (slot + 1) / slots, 1, 1 / slots))
        _draw_icon(icon, k, row, size / _ICON_INCHES, [colors[it] for it in row.labels or ()])
    line = optional("matplotlib.lines").Line2D
    dots = [
        line([], [], color=it, marker="o", ls="", label=str(name)) for name, it in colors.items()
    ]
    if handles := [*ax.get_legend_handles_labels()[0], *dots]:
        ax.legend(handles=handles, frameon=False, ncols=4, loc="lower left", bbox_to_anchor=(0, 1))


def _id(row: PatternRow) -> str:
    return f"id{row.ids['mfinder']}" if row.directed and "mfinder" in row.ids else ""


def _draw_icon(icon: "Axes", k: int, row: PatternRow, scale: float, colors: list[Any]) -> None:
    points = (
        _layout.ring(k, row.edges)
        if row.directed and 3 <= k <= 5
        else _layout.pattern(k, row.edges)
    )
    icon.set(xlim=(-1.3, 1.3), ylim=(-1.3, 1.3), aspect="equal")
    icon.set_axis_off()
    radius = (2.9 if colors else 2.1) * math.sqrt(scale)
    gap = radius if row.directed else 0
    arrow = optional("matplotlib.patches").FancyArrowPatch
    style = "-|>,head_length=0.5,head_width=0.24" if row.directed else "-"
    look = {"color": _INK, "lw": 0.9, "mutation_scale": (11 if k <= 3 else 9) * scale}
    for tail, head in row.edges:
        ends = points[tail], points[head]
        icon.add_patch(arrow(*ends, arrowstyle=style, shrinkA=gap + 1, shrinkB=gap, **look))
    x, y = np.transpose(points)
    icon.scatter(
        x, y, s=(2 * radius) ** 2, color=colors or "#555555", lw=0, zorder=3, clip_on=False
    )
