"""Checks that an argument fits the type that Rust takes, with an error that names it."""

import numbers
import operator
from collections.abc import Iterable
from typing import Any


def whole(name: str, value: Any, least: int = 0, bits: int = 64) -> int:
    try:
        number = operator.index(value)
    except TypeError:
        raise TypeError(f"{name} must be a whole number, not {value!r}") from None
    if not least <= number < 1 << bits:
        raise ValueError(f"{name} must be at least {least} and below 2**{bits}, not {number}")
    return number


def whole_or_none(name: str, value: Any, least: int = 0, bits: int = 64) -> int | None:
    return None if value is None else whole(name, value, least, bits)


def real(name: str, value: Any) -> float:
    if not isinstance(value, numbers.Real):
        raise TypeError(f"{name} must be a number, not {value!r}")
    return float(value)


def real_or_none(name: str, value: Any) -> float | None:
    return None if value is None else real(name, value)


def word(name: str, value: Any) -> str:
    if not isinstance(value, str):
        raise TypeError(f"{name} must be a string, not {value!r}")
    return value


def word_or_none(name: str, value: Any) -> str | None:
    return None if value is None else word(name, value)


def text_or_none(value: object) -> str | None:
    return None if value is None else str(value)


def refuse_unknown(given: Iterable[str], known: Iterable[str]) -> None:
    if unknown := sorted(set(given) - set(known)):
        raise TypeError(f"unexpected keyword argument {unknown[0]!r}")
