"""Reading files as the editor sees them, and knowing when what was read has changed since.

Changes are found by looking, so they are found with any client, whether or not it watches files.
"""

from __future__ import annotations

import os
from collections.abc import Callable, Collection

from errok.files import read_text

# The text of the open file that has a given `path_key`, if there is one.
Buffers = Callable[[str], str | None]
# For each path that was asked for: its key, and its state at the time.
Seen = dict[str, tuple[str, object]]


def path_key(path: str) -> str:
    """The same for every way to spell a file's path."""
    try:
        return os.path.normcase(os.path.realpath(path))
    except ValueError:  # a NUL in it
        return path


class Reading:
    """A `Reader` that prefers the editor's buffers, and remembers what it was asked for."""

    def __init__(self, buffers: Buffers, seen: Seen | None = None) -> None:
        self._buffers = buffers
        self.seen: Seen = seen or {}

    def __call__(self, path: str) -> str:
        key = path_key(path)
        state = self._state(path, key)
        self.seen[path] = (key, state)
        return state if isinstance(state, str) else read_text(path)

    def open_texts(self) -> dict[str, str]:
        """The buffers among what was read, by key."""
        texts = {key: self._buffers(key) for key, _ in self.seen.values()}
        return {key: text for key, text in texts.items() if text is not None}

    def is_stale(self, among: Collection[str] | None = None) -> bool:
        """Whether anything read has changed; with `among`, only those keys are looked at."""
        return any(
            self._state(path, key) != state
            for path, (key, state) in self.seen.items()
            if among is None or key in among
        )

    def catch_up(self) -> None:
        """Takes the files as they now stand to be the ones that were read."""
        self.seen = {path: (key, self._state(path, key)) for path, (key, _) in self.seen.items()}

    def _state(self, path: str, key: str) -> object:
        text = self._buffers(key)
        if text is not None:
            return text
        try:
            status = os.stat(path)
        except (OSError, ValueError):
            return None
        return (status.st_mtime_ns, status.st_ctime_ns, status.st_size, status.st_ino)
