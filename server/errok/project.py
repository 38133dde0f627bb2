"""A project: what the nearest `errok.toml` says about the files below it."""

from __future__ import annotations

import fnmatch
import os
import re
from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple
from unicodedata import normalize

from errok.document import Reader
from errok.files import MissingFileError, UnreadableError, read_text
from errok_parser.diagnostics import Diagnostic

PROJECT_FILE = "errok.toml"


class FilePatterns(NamedTuple):
    """Patterns as in `.gitignore`, but blind to letter case and to how accents are composed."""

    patterns: tuple[str, ...]

    def match(self, relative_path: str) -> bool:
        path = _folded(relative_path.replace(os.sep, "/"))
        return _matcher(self.patterns)(path)


@lru_cache(maxsize=64)
def _matcher(patterns: tuple[str, ...]) -> Callable[[str], bool]:
    if not set("".join(patterns)) & set("/\\!["):
        # The usual case, which spares the import of pathspec.
        name = re.compile("|".join(fnmatch.translate(_folded(pattern)) for pattern in patterns))
        return lambda path: any(map(name.match, path.split("/")))
    from errok.folders import ignore_rules

    return ignore_rules(_folded(p[1:] if p.startswith("./") else p) for p in patterns).match_file


def _folded(name: str) -> str:
    return normalize("NFC", name).lower()


class LanguageEntry(NamedTuple):
    """One `[[language]]`."""

    grammar: str  # an absolute path, or the name of a bundled language
    files: FilePatterns
    recovery: str = "resilient"


class Project(NamedTuple):
    """The sound parts of an `errok.toml`, and its mistakes. With no `path`, there is no file."""

    path: str | None = None
    text: str = ""
    languages: tuple[LanguageEntry, ...] = ()
    disabled: frozenset[str] = frozenset()
    expected_conflicts: tuple[tuple[FilePatterns, int], ...] = ()
    diagnostics: tuple[Diagnostic, ...] = ()

    def entry_for(self, path: str) -> LanguageEntry | None:
        """The first `[[language]]` that names a file. A wide pattern spares our own files."""
        if not self.languages or is_project_file(path):
            return None
        path = os.path.abspath(path)
        if any(entry.grammar == path for entry in self.languages):
            return None
        relative = self._relative(path)
        return next((entry for entry in self.languages if entry.files.match(relative)), None)

    def conflicts_expected_in(self, path: str | None) -> int | None:
        for files, count in self.expected_conflicts:
            if path and files.match(self._relative(os.path.abspath(path))):
                return count
        return None

    def _relative(self, path: str) -> str:
        """Of an absolute path below this project."""
        return path[len(self.path or "") - len(PROJECT_FILE) :]


class Projects:
    """Finds projects, and looks in each folder only once."""

    def __init__(self, read: Reader = read_text) -> None:
        self._read = read
        self._by_folder: dict[str, Project | None] = {}
        self._nearest: dict[str, Project] = {}  # by folder, as it was spelled

    def around(self, path: str) -> Project:
        """The project of the nearest `errok.toml` above a file."""
        folder = os.path.dirname(path)
        if folder not in self._nearest:
            self._nearest[folder] = self._search(os.path.abspath(folder))
        return self._nearest[folder]

    def _search(self, folder: str) -> Project:
        while True:
            if folder not in self._by_folder:
                self._by_folder[folder] = self._load(os.path.join(folder, PROJECT_FILE))
            if project := self._by_folder[folder]:
                return project
            if os.path.dirname(folder) == folder:
                return Project()
            folder = os.path.dirname(folder)

    def _load(self, path: str) -> Project | None:
        try:
            text = self._read(path)
        except MissingFileError:
            return None
        except UnreadableError as error:
            if not os.path.lexists(path):  # the folder itself is closed to us
                return None
            fault = Diagnostic("error", "configuration", f"cannot read this file: {error}", 0, 0)
            return Project(path, diagnostics=(fault,))
        from errok.project_file import read_project

        return read_project(path, text, self._read)


def is_project_file(path: str) -> bool:
    return os.path.basename(path) == PROJECT_FILE
