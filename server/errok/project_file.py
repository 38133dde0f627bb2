"""Reads an `errok.toml`. It never raises: a mistake is a diagnostic on its line."""

from __future__ import annotations

import os
import re
import tomllib
from collections.abc import Collection
from functools import cached_property
from typing import Any

from errok.codes import CODES
from errok.document import Reader
from errok.files import UnreadableError
from errok.languages import RECOVERIES
from errok.limits import MAX_PROJECT_FILE_SIZE
from errok.lines import LineIndex
from errok.merge_conflicts import marker_at
from errok.project import FilePatterns, LanguageEntry, Project
from errok.toml_places import KeyPath, Place, places_in
from errok_grammar.checks.near_names import nearest
from errok_grammar.loading import BUNDLED
from errok_parser.characters import named_character
from errok_parser.diagnostics import Diagnostic, Span
from errok_parser.vocabulary import either

_MOST_LISTED = 5
_KINDS = {str: "a string", list: "a list", dict: "a table", int: "a whole number"}
# What other tools take for a pattern, and would here match nothing without a word.
_FOREIGN_PATTERNS = {
    r"(?<!\\)\{[^{},]*+,": "a pattern has no `{a,b}`: write one pattern for each",
    r"(?:^!?|/)\.\./": "a pattern cannot lead out of the folder of `errok.toml`",
    r"[\w*.]\\[\w*]": "separate the folders in a pattern with `/`",
}
_TOML_FAULT = re.compile(r"(.*) \(at (?:line (\d+), column (\d+)|end of document)\)", re.DOTALL)


def read_project(path: str, text: str, read: Reader) -> Project:
    """`read` tells whether the grammars that the file names are there."""
    if len(text) > MAX_PROJECT_FILE_SIZE:
        message = f"too large: the limit is {MAX_PROJECT_FILE_SIZE // 1024} KiB"
        return Project(path, text, diagnostics=(Diagnostic("error", "limit", message, 0, 0),))
    # TOML allows neither a byte-order mark nor a lone CR. These stand-ins move no offset.
    plain = re.sub(r"\r(?!\n)", "\n", re.sub("^\ufeff", " ", text))
    try:
        data = tomllib.loads(plain)
    except (ValueError, RecursionError) as error:
        return Project(path, text, diagnostics=(_syntax_error(plain, error),))
    return _Validation(path, plain, read).project(data)._replace(text=text)


def _syntax_error(text: str, error: Exception) -> Diagnostic:
    fault = _TOML_FAULT.fullmatch(str(error))
    if not fault:
        return Diagnostic("error", "syntax", "a value is too large or too deeply nested", 0, 0)
    message = fault[1][0].lower() + fault[1][1:]
    if not fault[2]:
        return Diagnostic("error", "syntax", message, len(text.rstrip()), len(text.rstrip()))
    lines, line = LineIndex(text), int(fault[2]) - 1
    start = min(lines.start_of(line) + int(fault[3]) - 1, lines.end_of(line))
    end = min(start + 1, lines.end_of(line))
    if marker := marker_at(text, lines.start_of(line)):
        return marker
    if lines.line_text(line).startswith("```"):
        start, end = lines.start_of(line), lines.end_of(line)
        message = "unexpected Markdown code fence"
    elif not (found := text[start:end]).isascii():
        message = f"unexpected {named_character(found)}"
    return Diagnostic("error", "syntax", message, start, end)


class _Validation:
    def __init__(self, path: str, text: str, read: Reader) -> None:
        self._path = path
        self._text = text
        self._read = read
        self._mistakes: list[Diagnostic] = []

    def project(self, data: dict[str, Any]) -> Project:
        self._check_keys((), data, ("language", "check"))
        tables = data.get("language", [])
        if not isinstance(tables, list):
            self._report(("language",), "write each language as a `[[language]]` table")
            tables = []
        entries = [self._language(("language", i), table) for i, table in enumerate(tables)]
        check = self._typed(("check",), data.get("check", {}), dict) or {}
        self._check_keys(("check",), check, ("disable", "expect"))
        disabled = self._disabled(("check", "disable"), check.get("disable", []))
        expected = self._expected(("check", "expect"), check.get("expect", {}))
        mistakes = tuple(sorted(self._mistakes, key=lambda mistake: mistake.start))
        languages = tuple(entry for entry in entries if entry)
        return Project(self._path, self._text, languages, disabled, expected, mistakes)

    def _language(self, at: KeyPath, table: Any) -> LanguageEntry | None:
        if self._typed(at, table, dict) is None:
            return None
        all_known = self._check_keys(at, table, ("grammar", "files", "recovery"))
        missing = [key for key in ("grammar", "files") if key not in table]
        if missing and all_known:  # otherwise the unknown key is probably the missing one
            self._report(at, f"this language needs `{'` and `'.join(missing)}`")
        grammar = self._grammar((*at, "grammar"), table["grammar"]) if "grammar" in table else None
        files = self._patterns((*at, "files"), table.get("files", []))
        recovery = self._one_of((*at, "recovery"), table.get("recovery", "resilient"), RECOVERIES)
        if grammar is None or not files:
            return None
        return LanguageEntry(grammar, FilePatterns(tuple(files)), recovery or "resilient")

    def _grammar(self, at: KeyPath, value: Any) -> str | None:
        if self._typed(at, value, str) is None:
            return None
        if not value:
            self._report(at, "`grammar` must name a file or a bundled language")
            return None
        if value in BUNDLED:
            return str(value)
        path: str = os.path.normpath(os.path.join(os.path.dirname(self._path), value))
        try:
            self._read(path)
        except UnreadableError as error:
            # With a suffix or a folder, it was meant as a file and not as a bundled language.
            hint = _suggestion(value, BUNDLED) if value.isalnum() else ""
            self._report(at, f"cannot read `{value}`: {error}{hint}")
        return path

    def _disabled(self, at: KeyPath, value: Any) -> frozenset[str]:
        codes = enumerate(self._typed(at, value, list) or ())
        known = (self._one_of((*at, i), code, CODES, "code") for i, code in codes)
        return frozenset(filter(None, known))

    def _expected(self, at: KeyPath, value: Any) -> tuple[tuple[FilePatterns, int], ...]:
        expected = []
        for pattern, count in (self._typed(at, value, dict) or {}).items():
            if isinstance(count, dict):
                self._report((*at, pattern), "put a file name that has a dot in quotes")
            elif self._typed((*at, pattern), count, int) is not None:
                if count < 0:
                    self._report((*at, pattern), "a number of conflicts cannot be negative")
                else:
                    expected.append((FilePatterns((pattern,)), count))
        return tuple(expected)

    def _patterns(self, at: KeyPath, value: Any) -> list[str]:
        items = enumerate(self._typed(at, value, list) or ())
        return [item for i, item in items if self._is_pattern((*at, i), item)]

    def _is_pattern(self, at: KeyPath, value: Any) -> bool:
        if not self._typed(at, value, str):
            return False
        for habit, message in _FOREIGN_PATTERNS.items():
            if re.search(habit, value):
                self._report(at, message)
                return False
        return True

    def _one_of(
        self, at: KeyPath, value: Any, known: Collection[str], noun: str = "recovery method"
    ) -> str | None:
        if self._typed(at, value, str) is None:
            return None
        if value not in known:
            self._report(at, f"unknown {noun} `{value}`{_suggestion(value, known, listed=True)}")
            return None
        return str(value)

    def _typed(self, at: KeyPath, value: Any, kind: type) -> Any:
        """The value, or None if it is of another kind."""
        if type(value) is kind:
            return value
        subject = f"`{at[-1]}`" if isinstance(at[-1], str) else f"each entry of `{at[-2]}`"
        self._report(at, f"{subject} must be {_KINDS[kind]}")
        return None

    def _check_keys(self, at: KeyPath, table: dict[str, Any], known: Collection[str]) -> bool:
        unknown = [key for key in table if key not in known]
        for key in unknown:
            message = f"unknown key `{key}`{_suggestion(key, known, listed=True)}"
            self._report((*at, key), message, on_key=True)
        return not unknown

    def _report(self, at: KeyPath, message: str, on_key: bool = False) -> None:
        while at and at not in self._places:
            at = at[:-1]
        place = self._places.get(at, Place(Span(0, 0), Span(0, 0)))
        span = place.key if on_key else place.value
        self._mistakes.append(Diagnostic("error", "configuration", message, *span))

    @cached_property
    def _places(self) -> dict[KeyPath, Place]:
        return places_in(self._text)


def _suggestion(word: str, known: Collection[str], listed: bool = False) -> str:
    if meant := nearest(word, known):
        return f"; did you mean `{meant}`?"
    if listed and len(known) <= _MOST_LISTED:
        return f"; expected {either([f'`{each}`' for each in known])}"
    return ""
