"""Errors and notices keep the command's words, and gain a line that spells its flags for Python."""

import contextlib
import inspect
import re
import warnings
from collections.abc import Iterator


class Notice(UserWarning):
    """What the command would say on standard error: loops dropped, long work ahead, and the like.

    `warnings.simplefilter("ignore", evenhue.Notice)` silences it.
    """


_SWITCHES = (
    "asymptotic directed force header heaviest induced lightest low-memory per-edge per-vertex "
    "trees two-mode"
)
_VALUED = (
    "checkpoint colorings colors columns confidence construction copies decimal-mark encoding "
    "epsilon guarantee input-format labels limit memory method missing part repeats round-weights "
    "samples seed threads through top weight"
)
_SPELLINGS = {
    **{flag: flag.replace("-", "_") + "=True" for flag in _SWITCHES.split()},
    **{flag: flag.replace("-", "_") + "=" for flag in _VALUED.split()},
    "from": "sources=",
    "no-comments": "comments=False",
    "no-header": "header=False",
    "one-mode": "two_mode=False",
    "pattern-labels": "the pattern's labels=",
    "shard": "left to the command",
    "to": "targets=",
    "undirected": "directed=False",
}


def _flags_in_python(message: str) -> str | None:
    flags = dict.fromkeys(re.findall(r"(?<![\w-])--([a-z]+(?:-[a-z]+)*)", message))
    known = [f"--{flag} is {_SPELLINGS[flag]}" for flag in flags if flag in _SPELLINGS]
    return "In Python, " + " and ".join(known) if known else None


@contextlib.contextmanager
def explained() -> Iterator[None]:
    """Adds a note to an error whose message names flags."""
    try:
        yield
    except (ValueError, MemoryError) as error:
        note = _flags_in_python(str(error))
        if note and note not in getattr(error, "__notes__", ()):
            error.add_note(note)
        raise


def notify(message: str) -> None:
    """Warns, at the line outside the package that made the call."""
    level, frame = 1, inspect.currentframe()
    inside = (__package__, contextlib.__name__)
    while frame and frame.f_globals.get("__name__", "").partition(".")[0] in inside:
        level, frame = level + 1, frame.f_back
    lines = filter(None, [message.removeprefix("note: "), _flags_in_python(message)])
    warnings.warn("\n".join(lines), Notice, stacklevel=level)
