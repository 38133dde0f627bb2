"""A project: what the nearest `errok.toml` says about the files below it."""

from __future__ import annotations

import os
from fnmatch import fnmatchcase
from functools import lru_cache
from typing import TYPE_CHECKING, NamedTuple
from unicodedata import normalize

from errok.document import Reader
from errok.files import MissingFileError, UnreadableError, read_text
from errok_parser.diagnostics import Diagnostic

if TYPE_CHECKING:
    from pathspec import GitIgnoreSpec

PROJECT_FILE = "errok.toml"


class FilePatterns(NamedTuple):
    """Patterns as in `.gitignore`, but blind to letter case and to how accents are composed."""

    patterns: tuple[str, ...]

    def match(self, relative_path: str) -> bool:
        path = _folded(relative_path.replace(os.sep, "/"))
        if any(set(pattern) & set("/\\![") for pattern in self.patterns):
            return _specification(self.patterns).match_file(path)
        # The usual case, which spares the import of pathspec.
        return any(fnmatchcase(name, _folded(p)) for name in path.split("/") for p in self.patterns)


@lru_cache(maxsize=64)
def _specification(patterns: tuple[str, ...]) -> GitIgnoreSpec:
    from errok.folders import ignore_rules

    return ignore_rules(_folded(p[1:] if p.startswith("./") else p) for p in patterns)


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
        if is_project_file(path) or os.path.abspath(path) in (e.grammar for e in self.languages):
            return None
        return next((e for e in self.languages if e.files.match(self._relative(path))), None)

    def conflicts_expected_in(self, path: str | None) -> int | None:
        for files, count in self.expected_conflicts:
            if path and files.match(self._relative(path)):
                return count
        return None

    def _relative(self, path: str) -> str:
        return os.path.relpath(path, os.path.dirname(self.path or ""))


class Projects:
    """Finds projects, and looks in each folder only once."""

    def __init__(self, read: Reader = read_text) -> None:
        self._read = read
        self._by_folder: dict[str, Project | None] = {}

    def around(self, path: str) -> Project:
        """The project of the nearest `errok.toml` above a file."""
        inner = os.path.abspath(path)
        while (folder := os.path.dirname(inner)) != inner:
            if folder not in self._by_folder:
                self._by_folder[folder] = self._load(os.path.join(folder, PROJECT_FILE))
            if project := self._by_folder[folder]:
                return project
            inner = folder
        return Project()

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
