"""How results print, and the optional packages that they convert to."""

import html
import importlib
from collections.abc import Hashable, Iterable, Sequence
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    import pandas

SHOWN_ROWS = 40
"""A longer table prints only its first rows."""


def optional(module: str) -> Any:
    """Imports a package that evenhue does not require."""
    try:
        return importlib.import_module(module)
    except ModuleNotFoundError as error:
        package = module.partition(".")[0]
        raise ModuleNotFoundError(f"this needs {package}: pip install {package}") from error


def data_frame(heading: Sequence[Hashable], rows: Sequence[Sequence[object]]) -> "pandas.DataFrame":
    """A table in which no count is rounded: a column that passes 64 bits holds Python integers."""
    library = optional("pandas")
    columns = zip(*rows, strict=True) if rows else ([] for _ in heading)

    def series(values: Sequence[object]) -> Any:
        is_plain = len(set(map(type, values))) == 1 and not any(
            isinstance(value, int) and abs(value) >> 63 for value in values
        )
        return library.Series(list(values), dtype=None if is_plain else object)

    frame: pandas.DataFrame = library.DataFrame(dict(enumerate(map(series, columns))))
    frame.columns = library.Index(list(heading), tupleize_cols=False)
    return frame


def counted(number: int, one: str, many: str) -> str:
    return f"{number:,} {one if number == 1 else many}"


def guarantee_in_full(guarantee: str, confidence: float | None) -> str:
    if confidence is None:
        return guarantee
    if confidence > 0.9999:
        return f"{guarantee}, failure probability {1 - confidence:.1e}"
    # Rounding down never states more than is known.
    return f"{guarantee}, {int(confidence * 1e6 + 1e-6) / 1e4:g}% confidence"


def details(title: str, rows: Iterable[tuple[str, object]]) -> str:
    """A title, and a line for each row that has a value."""
    return "\n".join([title, *(f"{name:11}{value}" for name, value in rows if value is not None)])


def table(heading: Sequence[str], rows: Sequence[Sequence[object]]) -> str:
    """Aligned columns, with numbers to the right."""
    lines = [list(heading), *([_cell(value) for value in row] for row in rows)]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    sides = [">" if isinstance(value, int | float) else "<" for value in (rows or lines)[0]]
    return "\n".join(
        "  ".join(map("{:{}{}}".format, line, sides, widths)).rstrip() for line in lines
    )


def html_table(caption: str, heading: Sequence[str], rows: Sequence[Sequence[object]]) -> str:
    def line(tag: str, cells: Iterable[object]) -> str:
        return f"<tr>{''.join(f'<{tag}>{html.escape(_cell(cell))}</{tag}>' for cell in cells)}</tr>"

    body = "".join(line("td", row) for row in rows)
    caption = html.escape(caption).replace("\n", "<br>")
    return f"<p>{caption}</p><table><thead>{line('th', heading)}</thead>{body}</table>"


def rest(rows: int) -> list[str]:
    """The line that stands for the rows that are not shown, if there are any."""
    return [f"and {rows - SHOWN_ROWS:,} more"] if rows > SHOWN_ROWS else []


def _cell(value: object) -> str:
    return f"{value:,}" if isinstance(value, int) else str(value)
