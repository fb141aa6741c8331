"""A line that says what slow work is at, and is gone when the work is done."""

import shutil
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from bauer.cli.terminal import one_line

_PATIENCE = 1.0  # in seconds


@contextmanager
def progress(stage: str) -> Iterator[Callable[[str], None]]:
    """Gives the function to call as each later stage starts. A pipe is told nothing."""
    stages, done, start = [stage], threading.Event(), time.monotonic()

    def tick() -> None:
        width = 0
        while not done.wait(_PATIENCE):
            # A line that wrapped could not be written over.
            room = shutil.get_terminal_size().columns - 1
            line = f"{time.monotonic() - start:3.0f} s  {one_line(stages[-1])}"[:room]
            width = max(width, len(line))
            print(line.ljust(width), end="\r", file=sys.stderr, flush=True)
        if width:
            print(" " * width, end="\r", file=sys.stderr, flush=True)

    # A thread, because one stage can last long and say nothing.
    ticker = threading.Thread(target=tick, daemon=True)
    if sys.stderr.isatty():
        ticker.start()
    try:
        yield stages.append
    finally:
        done.set()
        if ticker.is_alive():
            ticker.join()
