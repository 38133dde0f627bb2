"""One version of a grammar file: its model, its symbols, and the findings that need no tables.

Given the `previous` version, the work after an edit is that of the changed pieces and one pass
over the others. Results never depend on `previous`.
"""

from __future__ import annotations

import os
from bisect import bisect_right
from collections.abc import Collection, Sequence
from functools import cached_property
from typing import TYPE_CHECKING

from errok_grammar.checks.findings import Checker
from errok_grammar.dialects import dialect_named
from errok_grammar.imports import (
    Exported,
    Import,
    Importer,
    Reader,
    imported_model,
    imported_symbols,
    reached,
)
from errok_grammar.model import Declaration, DialectName, Grammar, Rule, Symbol, names_in
from errok_grammar.pieces import Placed, row_of
from errok_grammar.symbols import SymbolTable, build_table
from errok_parser.diagnostics import Diagnostic

if TYPE_CHECKING:
    from errok_parser.result import Parse


class GrammarSource:
    """Spans are absolute throughout. Only `grammar` and `table` include what is imported."""

    def __init__(
        self,
        dialect: DialectName,
        parse: Parse,
        path: str | os.PathLike[str] | None = None,
        read: Reader | None = None,
        previous: GrammarSource | None = None,
        importer: Importer | None = None,
    ) -> None:
        """`read` raises OSError or ValueError. `importer` is given for an imported file."""
        self.dialect = dialect_named(dialect)
        self.parse = parse
        self.text: str = parse.text
        self.path = os.fspath(path) if path else None
        self.names = _bundled_names(dialect)
        self.row = row_of(parse.root, self.dialect, self.names)
        self.damage = self.row.damage
        if previous and previous.dialect is not self.dialect:
            previous = None

        self.declarations = self._place_declarations(previous)

        importer = importer or Importer(read, previous._imported_sources if previous else {})
        self.direct_imports: list[Import] = importer.resolve(self.path, self.declarations)
        self._imported_sources: dict[str, GrammarSource] = importer.sources
        self.exported: Exported | None = None  # kept here by the last file that imported this one

        self._table_inputs = (
            [piece for piece, _ in self.row.declaring],
            self.row.rule_names,
            self.row.implied_tokens,
            imported_symbols(self.direct_imports),
        )
        self.table: SymbolTable = self._symbol_table(previous)
        self._checker: Checker = Checker(previous._checker if previous else None)

    def _place_declarations(self, previous: GrammarSource | None) -> tuple[Declaration, ...]:
        if previous and previous.row.declaring == self.row.declaring:
            return previous.declarations
        return tuple(each for piece, at in self.row.declaring for each in piece.declarations(at))

    def _symbol_table(self, previous: GrammarSource | None) -> SymbolTable:
        if previous and previous._table_inputs == self._table_inputs:
            return previous.table
        table = build_table(self.dialect, self.declarations, *self._table_inputs[1:])
        return previous.table if previous and previous.table == table else table

    @cached_property
    def pieces(self) -> list[Placed]:
        """Each piece, with the offset of its node."""
        return list(zip(self.row.pieces, self.row.starts, strict=True))

    @cached_property
    def diagnostics(self) -> list[Diagnostic]:
        """Syntax errors and all other findings, in file order."""
        return self._checker.check(self)

    @property
    def imports(self) -> tuple[str, ...]:
        """The paths of the files imported, directly or not, whether or not they could be read."""
        return tuple(each.path for each, _ in reached(self.direct_imports))

    @cached_property
    def rules(self) -> tuple[Rule, ...]:
        return tuple(rule for piece, offset in self.pieces for rule in piece.rules(offset))

    def rule_at(self, offset: int) -> Rule | None:
        """The rule whose span holds `offset`, or ends there."""
        after = bisect_right(self.row.starts, offset)
        for piece, start in reversed(self.pieces[max(after - 2, 0) : after]):
            for rule in piece.rules(start):
                if rule.span.start <= offset <= rule.span.end:
                    return rule
        return None

    def rules_mentioning(self, spellings: Collection[str]) -> list[Rule]:
        """The rules that define or use any of `spellings`."""
        wanted = set(spellings)
        return [
            rule
            for piece, offset in self.pieces
            if not wanted.isdisjoint(piece.mentions)
            for rule in piece.rules(offset)
            if rule.name.text in wanted or any(name.text in wanted for name in names_in(rule))
        ]

    def rules_defining(self, name: str) -> list[Rule]:
        return [
            rule
            for piece, offset in self.pieces
            if name in piece.rule_names
            for rule in piece.rules(offset)
            if rule.name.text == name
        ]

    @cached_property
    def grammar(self) -> Grammar:
        """The whole model. What is imported comes first, as if it were written at the top."""
        return self._grammar_with(self.rules)

    @cached_property
    def unplaced_grammar(self) -> Grammar:
        """As `grammar`, and far cheaper after an edit, but its rules' spans mean nothing."""
        return self._grammar_with([rule for each in self.row.pieces for rule in each.lowered.rules])

    def _grammar_with(self, own_rules: Sequence[Rule]) -> Grammar:
        declarations, rules = imported_model(self.direct_imports)
        declarations += self.declarations
        rules += own_rules
        bases = [each.source.grammar for each in self.direct_imports if each.source]
        starts = (
            _declared_starts(self.declarations)
            or next((base.starts for base in bases if base.starts), ())
            or tuple(rule.name.text for rule in rules[:1])
        )
        grammar = Grammar(
            self.dialect.name,
            tuple(declarations),
            tuple(rules),
            self._symbols_in_order(bases),
            starts,
            _last_number(declarations, "expect"),
            _last_number(declarations, "expect-rr"),
        )
        for base in bases:
            tool = base.imported if base.dialect == self.dialect.name else base.dialect
            if base.rules:
                grammar = grammar._replace(
                    glr=base.glr,
                    table_type=base.table_type,
                    error_token=base.error_token,
                    imported=tool or grammar.imported,
                )
        return self.dialect.finish(grammar)

    def _symbols_in_order(self, bases: Sequence[Grammar]) -> dict[str, Symbol]:
        symbols = self.table.symbols
        spellings = [*self.dialect.predeclared, *(name for base in bases for name in base.symbols)]
        for piece, _ in self.pieces:
            spellings += piece.mentions
        mentioned = filter(None, map(symbols.get, dict.fromkeys(spellings)))
        ordered = {symbol.name: symbol for symbol in mentioned}
        return ordered | symbols


def _bundled_names(dialect: DialectName) -> Sequence[str]:
    from errok_grammar.loading import load_bundled  # which itself reads grammars through here

    names: Sequence[str] = load_bundled(dialect).parser.definition.rules.names
    return names


def _declared_starts(declarations: Sequence[Declaration]) -> tuple[str, ...]:
    entries = [entry for each in declarations if each.kind == "start" for entry in each.entries]
    return tuple(dict.fromkeys(entry.name.text for entry in entries))


def _last_number(declarations: Sequence[Declaration], kind: str) -> int | None:
    numbers = [
        argument.text
        for each in declarations
        if each.kind == kind
        for argument in each.arguments
        if argument.kind == "number" and argument.text.isdecimal()
    ]
    return int(numbers[-1][:18]) if numbers else None
