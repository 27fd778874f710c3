"""The attributes of an object's vertices or edges. One is read only when a question names it."""

import functools
from collections.abc import Callable, Collection, Hashable, Iterable, Mapping, Sequence
from typing import Any, TypeAlias

import numpy as np

from .values import is_missing

Column: TypeAlias = Iterable[Any] | Callable[[], Iterable[Any]]
"""A value for each vertex or each edge, or the way to get them."""
Attributes: TypeAlias = dict[Hashable, Column]
Texts: TypeAlias = tuple[str, list[int], list[str]]
"""An attribute's name, and its values with the vertices or the edges that have them."""


def in_payloads(payloads: Sequence[Any]) -> Attributes:
    """The attributes in those payloads that are dictionaries."""

    def column(name: Hashable) -> list[Any]:
        return [it.get(name) if isinstance(it, Mapping) else None for it in payloads]

    names = dict.fromkeys(name for it in payloads if isinstance(it, dict | Mapping) for name in it)
    return {name: functools.partial(column, name) for name in names}


def values_of(column: Column) -> Iterable[Any]:
    return column() if callable(column) else column


def copied(attributes: Attributes) -> Attributes:
    """The same, safe from later changes to their object."""
    columns = {name: values_of(column) for name, column in attributes.items()}
    return {
        name: column.copy()
        if isinstance(column, np.ndarray)
        else [it.copy() if isinstance(it, list | set) else it for it in column]
        for name, column in columns.items()
    }


def as_texts(attributes: Attributes, wanted: Collection[str]) -> list[Texts]:
    """The wanted attributes, and the names of the others. A collection is several values."""
    names, kept = {name.lower() for name in wanted}, []
    for name, column in attributes.items() if names else ():
        owners, texts = [], []
        for owner, value in enumerate(values_of(column) if str(name).lower() in names else ()):
            is_several = isinstance(value, list | set | frozenset | tuple) or (
                isinstance(value, np.ndarray) and value.ndim == 1
            )
            for item in value if is_several else [value]:
                if not is_missing(item):
                    owners.append(owner)
                    texts.append(str(item).encode(errors="replace").decode())
        kept.append((str(name), owners, texts))
    return kept
