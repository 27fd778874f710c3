"""Waits for work that runs on a thread of the native module."""

import contextlib
import os
from collections.abc import Generator
from typing import Any

from . import _native
from ._messages import notify
from ._progress import Display, Progress, ProgressOption


def values(task: _native.Task, progress: ProgressOption = False) -> Generator[Any, None, None]:
    """Yields what the task sends, and last its outcome. Any way of leaving cancels the task."""
    display, process = Display(progress), os.getpid()
    try:
        while True:
            if os.getpid() != process:
                raise RuntimeError("this list began before a fork; begin another in this process")
            kind, value = task.wait() or ("waiting", "")
            if kind == "done":
                break
            if kind == "notice":
                display.clear()
                notify(value)
            elif kind == "copies":
                yield value
            display.show(Progress(*(task.progress() or (0, 0, None))))
    finally:
        task.cancel()
        display.clear()
    yield value


def outcome(task: _native.Task, progress: ProgressOption = False, saves: bool = False) -> Any:
    """The task's outcome. If it `saves` a checkpoint, Ctrl-C waits for that to be written."""
    try:
        (value,) = values(task, progress)
    except KeyboardInterrupt:
        # A cancelled task ends with an error that says so.
        with contextlib.suppress(ValueError, RuntimeError):
            if saves:
                list(values(task))
        raise
    return value
