"""What every kind of input becomes, and the options that say how."""

import os
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, TypedDict

import numpy as np
from numpy.typing import NDArray

from .attributes import Attributes


class Reading(TypedDict, total=False):
    """How to read a graph. `Graph` describes each option."""

    directed: bool | None
    weight: Hashable | Callable[[Any], float] | None
    labels: str | os.PathLike[str] | Mapping[Any, Hashable] | Callable[[Any], Hashable] | None
    edge_labels: str | None
    repeats: Literal["least", "greatest", "sum"] | None
    round_weights: int | None
    columns: Sequence[Hashable] | None
    missing: Literal["skip", "keep"] | None
    two_mode: bool | None
    input_format: str | None
    header: bool | None
    comments: bool | None
    part: str | int | None
    encoding: str | None
    decimal_mark: Literal["point", "comma"] | None


@dataclass
class Edges:
    """A graph as its source lists it, with loops and repeats still there."""

    nodes: Sequence[Hashable]
    ends: NDArray[np.uint32]
    """A row for each edge, of two positions in `nodes`."""
    directed: bool | None = None
    """None if the source does not say."""
    weights: Sequence[Any] | NDArray[Any] | None = None
    """They become numbers only when a question needs them."""
    labels: Sequence[Any] | None = None
    notes: list[str] = field(default_factory=list)
    """What was assumed."""
    weight_error: str | None = None
    """Why there are no weights, if the caller has to choose them."""
    are_ends_guessed: bool = False
    unused_columns: Sequence[Hashable] = ()
    of_vertices: Attributes = field(default_factory=dict)
    of_edges: Attributes = field(default_factory=dict)


def refuse_options(reading: Reading, kind: str, *own: str) -> None:
    """Refuses an option that this kind of input would ignore."""
    allowed = {"directed", "labels", "edge_labels", "repeats", "round_weights", *own}
    for name, value in reading.items():
        if value is not None and name not in allowed:
            raise TypeError(f"{name} does not apply to {kind}; leave it out")


def pairs(numbers: Iterable[int]) -> NDArray[np.uint32]:
    return np.fromiter(numbers, np.uint32).reshape(-1, 2)


def if_any(values: list[Any]) -> list[Any] | None:
    return values if any(value is not None for value in values) else None


def in_two_modes(firsts: Iterable[Hashable], seconds: Iterable[Hashable]) -> list[Hashable]:
    """The nodes of a graph whose first and second ends are different things."""
    return [*((0, node) for node in firsts), *((1, node) for node in seconds)]
