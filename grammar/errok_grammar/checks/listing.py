"""What a file's declarations list, indexed once for all the edits that leave them as they are."""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING

from errok_grammar.checks.declarations import check_declarations
from errok_grammar.checks.spelling import nearest
from errok_grammar.model import Declaration, Entry, Name, is_literal
from errok_parser.diagnostics import Diagnostic

if TYPE_CHECKING:
    from errok_grammar.source import GrammarSource


class Listing:
    def __init__(self, source: GrammarSource) -> None:
        self._dialect = dialect = source.dialect
        self._declarations = source.declarations
        self._table = source.table
        self._suggestions: dict[str, str | None] = {}
        symbols = source.table.symbols

        # By a symbol's own name, however it is spelled there; an undefined name stands for itself.
        self.places: dict[str, list[tuple[Declaration, Entry]]] = {}
        self.starts: dict[str, Name] = {}
        tokens: set[str] = set()
        used = {*dialect.predeclared, *source.table.defined}
        for declaration in source.declarations:
            kind = declaration.kind
            for entry in declaration.entries:
                symbol = symbols.get(entry.name.text)
                name = symbol.name if symbol else entry.name.text
                self.places.setdefault(name, []).append((declaration, entry))
                if kind == "start":
                    self.starts.setdefault(name, entry.name)
                if kind in dialect.using_kinds:
                    used.add(name)
                # The number 0 names the end of the input, which no rule needs to mention.
                elif kind in dialect.token_kinds and symbol and symbol.number != 0:
                    tokens.add(name)
        self.undefined = [name for name in self.places if name not in symbols]
        # The tokens that are unused unless a rule mentions them.
        self.idle_tokens = {name for name in tokens - used if symbols[name].terminal}
        self.aliases = {alias: each.name for alias, each in symbols.items() if alias != each.name}
        self.tokens_with_rules = {name for name in source.table.defined if symbols[name].terminal}

    def holds_for(self, source: GrammarSource) -> bool:
        return source.table is self._table and source.declarations is self._declarations

    @cached_property
    def findings(self) -> list[Diagnostic]:
        return [
            *check_declarations(self._declarations, self._table, self._dialect),
            *self._dialect.check_declarations(self._declarations, self._table),
        ]

    @cached_property
    def _plain_names(self) -> list[str]:
        return [name for name in self._table.symbols if not is_literal(name)]

    def nearest_symbol(self, name: str) -> str | None:
        if name not in self._suggestions:
            self._suggestions[name] = nearest(name, self._plain_names)
        return self._suggestions[name]
