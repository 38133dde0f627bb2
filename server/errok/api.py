"""The classes behind `import errok`. They wrap the internal ones, which are free to change."""

from __future__ import annotations

import os
import threading
from collections.abc import Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Literal, NamedTuple

from errok import document as internal
from errok.languages import RECOVERIES, UnusableGrammar, load_language
from errok.lines import LineIndex
from errok.tree import Node, Token, tree_of
from errok_grammar.language import Language as Engine
from errok_parser import diagnostics as engine

if TYPE_CHECKING:
    from errok.features.outline import OutlineSymbol

__all__ = ["Diagnostic", "Document", "GrammarError", "Language", "Node", "Related", "Symbol"]
__all__ += ["Token", "load"]

# A language caches as it parses, and the bundled ones are shared by all who load them.
_ONE_AT_A_TIME = threading.Lock()


class Related(NamedTuple):
    """Another place that explains a diagnostic."""

    message: str
    start: int
    end: int
    line: int
    column: int
    end_line: int
    end_column: int


class Diagnostic(NamedTuple):
    """`start` and `end` are character offsets; lines and columns start at 1. Ends are exclusive."""

    severity: Literal["error", "warning", "info", "hint"]
    code: str
    message: str
    start: int
    end: int
    line: int
    column: int
    end_line: int
    end_column: int
    related: tuple[Related, ...]


class Symbol(NamedTuple):
    """An entry of the outline, placed at its name. `kind` is an LSP symbol kind in lower case."""

    name: str
    kind: str
    start: int
    end: int
    line: int
    column: int
    children: list[Symbol]


class GrammarError(Exception):
    """A grammar cannot be read or has errors. `diagnostics` lists the errors, if there are any."""

    def __init__(self, message: str, diagnostics: Sequence[Diagnostic] = ()) -> None:
        super().__init__(message)
        self.diagnostics: list[Diagnostic] = list(diagnostics)


class Document:
    """One version of a text. It never changes. Get one from `Language.parse`."""

    def __init__(self, inner: internal.Document) -> None:
        self._inner = inner

    @property
    def text(self) -> str:
        return self._inner.text

    @cached_property
    def tree(self) -> Node:
        """The root, which holds all of the text."""
        return tree_of(self._inner)

    @cached_property
    def diagnostics(self) -> list[Diagnostic]:
        """In file order. For a grammar, those that need no parse tables."""
        with _ONE_AT_A_TIME:
            return [_diagnostic(self._inner.lines, found) for found in self._inner.diagnostics]

    @cached_property
    def outline(self) -> list[Symbol]:
        return _symbols(self._inner.lines, self._inner.outline)

    def edit(self, start: int, end: int, text: str) -> Document:
        """The document with `text` in place of `self.text[start:end]`, parsed only where needed."""
        if not 0 <= start <= end <= len(self.text):
            raise ValueError(f"{start}:{end} is not a range in a text of length {len(self.text)}")
        with _ONE_AT_A_TIME:
            return Document(self._inner.edit(start, end, text))

    def __repr__(self) -> str:
        return f"<errok.Document in {self._inner.engine.name!r}, {len(self.text)} characters>"


class Language:
    """A grammar that is ready to parse. Get one from `load`."""

    def __init__(self, inner: Engine) -> None:
        self._inner = inner

    @property
    def name(self) -> str:
        return self._inner.name

    def parse(
        self,
        text: str,
        *,
        recovery: Literal["resilient", "bison", "cup", "rustlr", "panic"] = "resilient",
    ) -> Document:
        """Any text gives a document: its mistakes are diagnostics, never exceptions."""
        if not isinstance(text, str):
            raise TypeError(f"text must be a str, not {type(text).__name__}")
        if recovery not in RECOVERIES:
            raise ValueError(f"recovery must be one of {', '.join(RECOVERIES)}")
        with _ONE_AT_A_TIME:
            return Document(internal.Document.parsed(self._inner, text, recovery=recovery))

    def __repr__(self) -> str:
        return f"<errok.Language {self.name!r}>"


def load(grammar: str | os.PathLike[str]) -> Language:
    """A bundled language by its name, or the language of a grammar file in any dialect."""
    # A path object is never taken for the name of a bundled language.
    name = grammar if isinstance(grammar, str) else os.path.abspath(grammar)
    try:
        with _ONE_AT_A_TIME:
            return Language(load_language(name))
    except UnusableGrammar as fault:
        lines = LineIndex(fault.text)
        errors = [_diagnostic(lines, found) for found in fault.diagnostics]
        raise GrammarError(str(fault), errors) from None


def _diagnostic(lines: LineIndex, found: engine.Diagnostic) -> Diagnostic:
    related = tuple(Related(*each, *lines.place(each.start, each.end)) for each in found.related)
    place = lines.place(found.start, found.end)
    message = "\n".join((found.message, *found.notes))
    return Diagnostic(found.severity, found.code, message, found.start, found.end, *place, related)


def _symbols(lines: LineIndex, outline: list[OutlineSymbol]) -> list[Symbol]:
    """The outline's depth is capped, so this may recurse."""
    symbols = []
    for each in outline:
        line, column, _, _ = lines.place(each.start, each.end)
        children = _symbols(lines, each.children)
        symbols.append(Symbol(each.name, each.kind, each.start, each.end, line, column, children))
    return symbols
