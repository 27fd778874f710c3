"""Shows how far a long call has come, in a terminal or a notebook."""

import importlib
import shutil
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeAlias

_QUIET_SECONDS = 1.0
_SECONDS_BETWEEN_DRAWINGS = 0.2
_BAR_WIDTH = 24


@dataclass(frozen=True)
class Progress:
    """How far a call has come. `done` starts again from 0 if the call changes its method."""

    done: int
    """The units of work that are done."""
    total: int
    """A forecast of the units in all, or 0 if there is none."""
    estimate: int | None
    """A guess at the count, with no guarantee."""


ProgressOption: TypeAlias = bool | Callable[[Progress], object] | None


class Display:
    """Passes progress to the caller's function, or draws a bar once a call has taken a second."""

    def __init__(self, option: ProgressOption) -> None:
        self._option = option
        self._started = time.monotonic()
        self._next_drawing = self._started + _QUIET_SECONDS
        self._width = 0
        self._cell: Any = None

    def show(self, progress: Progress) -> None:
        now = time.monotonic()
        if callable(self._option):
            self._option(progress)
        elif self._option is not False and now >= self._next_drawing:
            self._next_drawing = now + _SECONDS_BETWEEN_DRAWINGS
            self._draw(_line(progress, now - self._started))

    def clear(self) -> None:
        if self._cell is not None:
            self._cell.update({"text/plain": ""}, raw=True)
        elif self._width:
            print(f"\r{' ' * self._width}\r", end="", file=sys.stderr, flush=True)
            self._width = 0

    def _draw(self, line: str) -> None:
        if self._cell is not None:
            self._cell.update({"text/plain": line}, raw=True)
        elif _is_notebook():
            display = importlib.import_module("IPython.display").display
            self._cell = display({"text/plain": line}, raw=True, display_id=True)
        elif sys.stderr is not None and (self._option or sys.stderr.isatty()):
            line = line.ljust(self._width)[: shutil.get_terminal_size().columns - 1]
            self._width = len(line)
            print(f"\r{line}", end="", file=sys.stderr, flush=True)


def _is_notebook() -> bool:
    ipython = sys.modules.get("IPython")
    return ipython is not None and hasattr(ipython.get_ipython(), "kernel")


def _line(progress: Progress, seconds: float) -> str:
    minutes, seconds = divmod(int(seconds), 60)
    parts = [f"{minutes}:{seconds:02}"]
    if progress.total:
        share = min(progress.done / progress.total, 1)
        parts.insert(0, f"[{'=' * int(share * _BAR_WIDTH):{_BAR_WIDTH}}] {int(share * 100):3}%")
    else:
        parts.insert(0, "working")
    if progress.estimate is not None:
        parts.append(f"about {progress.estimate:,} so far")
    return "  ".join(parts)
