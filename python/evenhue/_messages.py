"""Notices, as warnings."""

import contextlib
import inspect
import warnings


class Notice(UserWarning):
    """What the command would say on standard error: loops dropped, long work ahead, and the like.

    `warnings.simplefilter("ignore", evenhue.Notice)` silences it.
    """


def notify(message: str) -> None:
    """Warns, at the line outside the package that made the call."""
    level, frame = 1, inspect.currentframe()
    inside = (__package__, contextlib.__name__)
    while frame and frame.f_globals.get("__name__", "").partition(".")[0] in inside:
        level, frame = level + 1, frame.f_back
    warnings.warn(message.removeprefix("note: "), Notice, stacklevel=level)
