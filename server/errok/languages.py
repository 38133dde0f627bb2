"""Which language a file is written in, and how that language is loaded."""

from __future__ import annotations

import os
import re
from collections.abc import Sequence
from typing import NamedTuple

from errok.document import Document, Reader
from errok.files import UnreadableError, read_text
from errok.project import Project, Projects
from errok_grammar import loading
from errok_grammar.dialects import SUFFIXES, dialect_of_path
from errok_grammar.language import Language
from errok_parser.diagnostics import Diagnostic
from errok_parser.limits import LimitError

RECOVERIES = ("resilient", "bison", "cup", "rustlr", "panic")

_BUNDLED_BY_SUFFIX: dict[str, str] = {**SUFFIXES, ".mc": "minic", ".json": "json", ".lua": "lua"}


class UnusableGrammar(Exception):
    """A grammar cannot be loaded. If it could be read, `diagnostics` are its errors in `text`."""

    def __init__(
        self, path: str, reason: str, text: str = "", diagnostics: Sequence[Diagnostic] = ()
    ) -> None:
        super().__init__(path, reason, text, diagnostics)
        self.path = path
        self.reason = reason
        self.text = text
        self.diagnostics = tuple(diagnostics)

    def __str__(self) -> str:
        return f"{self.path}: {self.reason}"


class Assignment(NamedTuple):
    grammar: str  # a path, or the name of a bundled language
    recovery: str = "resilient"


def assignment_of(path: str, project: Project) -> Assignment | None:
    """The project decides, then the suffix."""
    if entry := project.entry_for(path):
        return Assignment(entry.grammar, entry.recovery)
    bundled = bundled_for(path)
    return Assignment(bundled) if bundled else None


def bundled_for(path: str) -> str | None:
    return _BUNDLED_BY_SUFFIX.get(os.path.splitext(path)[1].lower())


def dialect_of_text(text: str) -> str:
    """For a grammar that has no file name. Bison wins where `.errok` reads it no better."""
    if not re.search(r"(?m)(?:^|\r)[ \t]*%(?:%|import\b)", text):
        if re.search(r"(?m)(?:^|\r)[ \t]*(?:topsym|startsymbol)\s", text):
            return "rustlr"
        if "::=" in text:
            return "cup"
    return min(("bison", "errok"), key=lambda dialect: _syntax_errors(dialect, text))


def _syntax_errors(dialect: str, text: str) -> int:
    found = Document.parsed(loading.load_bundled(dialect), text).diagnostics
    return sum(each.code == "syntax" for each in found)


def load_language(grammar: str, read: Reader = read_text) -> Language:
    """A bundled language, or that of a grammar file in any dialect."""
    if grammar in loading.BUNDLED:
        return loading.load_bundled(grammar)
    try:
        text = read(os.path.abspath(grammar))
    except UnreadableError as error:
        is_bare_name = os.path.splitext(os.path.basename(grammar))[0] == grammar
        hint = f"; the bundled languages are {', '.join(sorted(loading.BUNDLED))}"
        raise UnusableGrammar(grammar, f"{error}{hint if is_bare_name else ''}") from error
    dialect = loading.load_bundled(dialect_of_path(grammar) or dialect_of_text(text))
    document = Document.parsed(dialect, text, os.path.abspath(grammar), read=read)
    assert document.source is not None
    try:
        return loading.compile_language(document.source)
    except LimitError as error:
        errors = [Diagnostic("error", "limit", str(error), 0, 0)]
    except loading.GrammarError as error:
        errors = [found for found in error.diagnostics if found.severity == "error"]
        errors = errors or list(error.diagnostics)
    reason = f"line {document.lines.line_of(errors[0].start) + 1}: {errors[0].message}"
    raise UnusableGrammar(grammar, reason, text, errors)


class Languages:
    """Loads each grammar once, for work during which files do not change."""

    def __init__(self) -> None:
        self.projects = Projects()
        self._loaded: dict[str, Language | UnusableGrammar] = {}

    def load(self, grammar: str) -> Language:
        if grammar not in self._loaded:
            try:
                self._loaded[grammar] = load_language(grammar)
            except UnusableGrammar as error:
                self._loaded[grammar] = error
        loaded = self._loaded[grammar]
        if isinstance(loaded, UnusableGrammar):
            raise loaded
        return loaded
