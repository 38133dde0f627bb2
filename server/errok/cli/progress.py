"""A progress bar on standard error, drawn only on a terminal and only once a run proves long."""

from __future__ import annotations

import os
import sys
import time

from errok.cli.terminal import is_terminal, paint, visible, width_of

_QUIET_SECONDS = 0.5
_SECONDS_BETWEEN_DRAWS = 0.1
_BAR_WIDTH = 20


class ProgressBar:
    def __init__(self, total: int) -> None:
        self._total = max(total, 1)
        self._enabled = is_terminal(sys.stderr)
        self._next_draw = time.monotonic() + _QUIET_SECONDS
        self._drawn = False

    def show(self, done: float, text: str) -> None:
        """`done` counts files, and may have a fraction."""
        if not self._enabled or time.monotonic() < self._next_draw:
            return
        self._next_draw = time.monotonic() + _SECONDS_BETWEEN_DRAWS
        filled = round(_BAR_WIDTH * done / self._total)
        bar = f"[{'=' * filled:<{_BAR_WIDTH}}]"
        words = f" {done / self._total:4.0%} {visible(text)}"
        room = (os.get_terminal_size(sys.stderr.fileno()).columns or 80) - len(bar) - 1
        while words and width_of(words) > room:
            words = words[:-1]
        self._draw(paint(bar, "margin", sys.stderr) + words)

    def clear(self) -> None:
        """Call this before anything else is printed."""
        if self._drawn:
            self._draw("")

    def _draw(self, line: str) -> None:
        sys.stdout.flush()
        sys.stderr.write(f"\r\x1b[K{line}")
        sys.stderr.flush()
        self._drawn = bool(line)
