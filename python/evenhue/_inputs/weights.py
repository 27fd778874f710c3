"""Weights of any numeric type, as the two kinds of array that Rust takes."""

import numbers
from collections.abc import Sequence
from decimal import Decimal
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .values import is_missing

_INTEGERS = range(-(2**63), 2**63)


def as_array(weights: Sequence[Any] | NDArray[Any]) -> NDArray[np.int64] | NDArray[np.float64]:
    """A missing weight becomes NaN. No whole or decimal number is rounded."""
    if isinstance(weights, np.ndarray):
        if weights.dtype.kind == "f":
            # The float32 that prints as 0.1 stands for one tenth too.
            return (weights.astype(str) if weights.itemsize < 8 else weights).astype(np.float64)
        if np.can_cast(weights.dtype, np.int64):
            return weights.astype(np.int64)
        weights = weights.tolist()
    if all(isinstance(it, int | np.integer | np.bool_) and int(it) in _INTEGERS for it in weights):
        return np.array(weights, np.int64)
    return np.array([_as_float(index, weight) for index, weight in enumerate(weights)], np.float64)


def _as_float(index: int, weight: Any) -> float:
    if is_missing(weight):
        return np.nan
    if isinstance(weight, float):
        return weight
    if isinstance(weight, np.floating):
        return float(str(weight))
    if isinstance(weight, numbers.Integral | np.bool_ | Decimal):
        exact = weight if isinstance(weight, Decimal) else Decimal(int(weight))
        if not exact.is_finite() or Decimal(repr(float(exact))) == exact:
            return float(exact)
        fault = "has too many digits; round it"
    elif isinstance(weight, numbers.Real):
        return float(weight)
    else:
        fault = "is not a real number; weight= names another attribute or column"
    raise ValueError(f"the edge at index {index}: the weight {weight!r} {fault}")
