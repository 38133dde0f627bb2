"""One version of one text, with all that follows from it without building tables.

A document is immutable: an edit gives a new one, which shares what it can with the old. All but
the parse is worked out when first asked for. A document never keeps an older one alive.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property
from itertools import islice
from typing import TYPE_CHECKING, Any

from errok import limits
from errok.files import read_text
from errok.lines import LineIndex
from errok.merge_conflicts import with_conflicts_named
from errok_parser.diagnostics import Diagnostic, Edit
from errok_parser.walk import leaves_of

if TYPE_CHECKING:
    from errok.features.outline import OutlineSymbol
    from errok_grammar.language import Language
    from errok_grammar.source import GrammarSource
    from errok_parser.result import Parse

Reader = Callable[[str], str]


class Document:
    """`read` supplies the text of what a grammar imports, and `path` is where imports start."""

    def __init__(
        self, engine: Language, parse: Parse, path: str | None = None, read: Reader = read_text
    ) -> None:
        self.engine = engine
        self.parse = parse
        self.text: str = parse.text
        self.path = path
        self.read = read
        self.encoding = "utf-8"  # of its file; to be set before `diagnostics` is asked for
        self.memo: dict[Any, Any] = {}  # what features derive from this version as a whole
        self._earlier_source: GrammarSource | None = None

    @classmethod
    def parsed(
        cls,
        engine: Language,
        text: str,
        path: str | None = None,
        recovery: str = "resilient",
        sync: int = 3,
        read: Reader = read_text,
    ) -> Document:
        return cls(engine, engine.parser.parse(text, recovery, sync), path, read)

    def edit(self, start: int, end: int, text: str) -> Document:
        edit = Edit(start, end, text)
        parse = self.engine.parser.reparse(self.parse, edit)
        edited = Document(self.engine, parse, self.path, self.read)
        edited.encoding = self.encoding
        edited._earlier_source = self.__dict__.get("source") or self._earlier_source
        if "lines" in self.__dict__:
            edited.lines = self.lines.edited(edit, parse.text)
        return edited

    @cached_property
    def lines(self) -> LineIndex:
        return LineIndex(self.text)

    @property
    def is_cut_short(self) -> bool:
        """The parser stopped at its limit. Working on so large a tree would take as long again."""
        return not self.parse.finished and any(d.code == "limit" for d in self.parse.diagnostics)

    @property
    def is_too_large_to_rewrite(self) -> bool:
        most = limits.MAX_REWRITTEN_PIECES
        return len(self.text) > most and any(islice(leaves_of(self.parse.root), most, None))

    @cached_property
    def source(self) -> GrammarSource | None:
        """What the text says as a grammar, if it is one."""
        if self.engine.dialect is None:
            return None
        from errok_grammar.source import GrammarSource

        earlier, self._earlier_source = self._earlier_source, None
        return GrammarSource(self.engine.dialect, self.parse, self.path, self.read, earlier)

    @cached_property
    def diagnostics(self) -> list[Diagnostic]:
        """The fast lane, in file order: syntax, and the checks that need no tables."""
        if self.is_cut_short:
            return list(self.parse.diagnostics)
        if self.source is not None:
            found = [each for each in self.source.diagnostics if not self._fits_a_byte(each)]
            return with_conflicts_named(self.text, found)
        found = list(self.parse.diagnostics)
        if self.engine.roles.undefined:
            from errok.features.undefined import undefined_names

            found += undefined_names(self)
            found.sort(key=lambda diagnostic: diagnostic.start)
        return with_conflicts_named(self.text, found)

    def _fits_a_byte(self, found: Diagnostic) -> bool:
        """Bison's `'é'` is too wide in UTF-8, which a grammar is checked as, but not in Latin-1."""
        return found.code == "encoding" and not self.encoding.startswith("utf")

    @cached_property
    def outline(self) -> list[OutlineSymbol]:
        from errok.features.outline import outline

        return [] if self.is_cut_short else outline(self)
