"""The values that name vertices. They are numbered as they first appear, as in a file."""

from collections.abc import Hashable, Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray


def is_missing(value: Any) -> bool:
    """None, NaN, NaT, a masked value or pandas' NA."""
    if value is None or value is np.ma.masked or type(value).__name__ in ("NAType", "NaTType"):
        return True
    return isinstance(value, float | np.floating | np.datetime64) and bool(value != value)


def are_missing(column: NDArray[Any]) -> NDArray[np.bool_]:
    """An empty text is missing too, as an empty cell of a file is."""
    if column.dtype.kind in "biu":
        return np.zeros(len(column), bool)
    if column.dtype.kind == "f":
        return np.asarray(np.isnan(column))
    found = (not it if type(it) is str else is_missing(it) for it in column.tolist())
    return np.fromiter(found, bool, len(column))


def objects(values: Iterable[Any]) -> NDArray[Any]:
    """An array of the values as they are, even if they are tuples."""
    return np.fromiter(values, object)


def plain(value: Any) -> Any:
    """A tensor is hashed by its address, so its numbers take its place."""
    if not hasattr(value, "__array__") or isinstance(value, np.generic) or value is np.ma.masked:
        return value
    return np.asanyarray(value.detach().cpu() if hasattr(value, "detach") else value).tolist()


def check_exact(value: Any) -> None:
    """Refuses a float that may be the rounding of several ids."""
    if not isinstance(value, float | np.floating):
        return
    if abs(float(value)) >= 2.0 ** (np.finfo(type(value)).nmant + 1):
        raise ValueError(
            f"the end {value} is a float that has lost digits of its id; read the ids as whole "
            "numbers or as text"
        )


def numbered(*columns: NDArray[Any]) -> tuple[list[Hashable], NDArray[np.uint32]]:
    """The different values, and a row of their positions for each row of the columns."""
    columns = tuple(_whole_if_possible(column) for column in columns)
    if all(it.dtype.kind in "iu" for it in columns) and np.result_type(*columns).kind in "iu":
        values = np.column_stack(columns).ravel()
        nodes, firsts, ranks = np.unique(values, return_index=True, return_inverse=True)
        order = np.argsort(firsts)
        positions = np.argsort(order).astype(np.uint32)[ranks]
        return nodes[order].tolist(), positions.reshape(-1, len(columns))
    # A common type of numbers could round large ones.
    values = np.column_stack([column.astype(object) for column in columns]).ravel().tolist()
    try:
        position = {node: index for index, node in enumerate(dict.fromkeys(values))}
    except TypeError:
        unhashable = next((it for it in values if not isinstance(it, Hashable)), "a tuple")
        raise TypeError(f"an edge has the unhashable end {unhashable!r}") from None
    for node in position:
        check_exact(node)
    positions = np.fromiter(map(position.__getitem__, values), np.uint32, len(values))
    return list(position), positions.reshape(-1, len(columns))


def numbers_and_their_texts(nodes: Iterable[Hashable]) -> dict[str, Hashable]:
    """For each node such as "1", the node such as 1 that a file would write in the same way."""
    texts = {node for node in nodes if isinstance(node, str)}
    numbers = (node for node in nodes if texts and isinstance(node, int | float | np.number))
    return {
        text: it
        for it in numbers
        for text in (str(it), f"{it}.0", str(it).removesuffix(".0"))
        if text in texts
    }


def _whole_if_possible(column: NDArray[Any]) -> NDArray[Any]:
    """Weights, or a missing value, make floats of whole numbers."""
    if column.dtype.kind != "f" or not len(column):
        return column
    check_exact(column[np.argmax(abs(column))])
    return column.astype(np.int64) if (column == np.floor(column)).all() else column
