"""What a file's declarations list, indexed once for all the edits that leave them as they are."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property
from typing import TYPE_CHECKING

from errok_grammar.checks.declarations import check_declarations
from errok_grammar.checks.near_names import nearest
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

        self.aliases = {alias: each.name for alias, each in symbols.items() if alias != each.name}
        # Symbols go by their own names, however they are spelled; an undefined one by its spelling.
        self._lists: list[tuple[Declaration, list[str]]] = []
        self.starts: dict[str, Name] = {}
        listed: list[str] = []
        tokens: set[str] = set()
        used = {*dialect.predeclared, *source.table.defined}
        for declaration in source.declarations:
            spellings = [entry.name.text for entry in declaration.entries]
            names = list(map(self.aliases.get, spellings, spellings))
            self._lists.append((declaration, names))
            listed += names
            if declaration.kind == "start":
                for name, entry in zip(names, declaration.entries, strict=True):
                    self.starts.setdefault(name, entry.name)
            if declaration.kind in dialect.using_kinds:
                used.update(names)
            elif declaration.kind in dialect.token_kinds:
                tokens.update(names)
        self.undefined = [name for name in dict.fromkeys(listed) if name not in symbols]
        # The tokens that are unused unless a rule mentions them. The number 0 names the end of the
        # input, which no rule needs to mention.
        idle = filter(None, map(symbols.get, tokens - used))
        self.idle_tokens = {each.name for each in idle if each.terminal and each.number != 0}
        self.tokens_with_rules = {name for name in source.table.defined if symbols[name].terminal}

    def holds_for(self, source: GrammarSource) -> bool:
        return source.table is self._table and source.declarations is self._declarations

    def places_of(self, names: Iterable[str]) -> dict[str, list[tuple[Declaration, Entry]]]:
        """Where each of some symbols is listed. It takes one pass, so ask for them together."""
        places: dict[str, list[tuple[Declaration, Entry]]] = {name: [] for name in names}
        for declaration, listed in self._lists if places else ():
            if not places.keys().isdisjoint(listed):
                for name, entry in zip(listed, declaration.entries, strict=True):
                    if name in places:
                        places[name].append((declaration, entry))
        return places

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
