"""What rustlr refuses or ignores in a file whose lines it can read.

It reads in one pass, so a symbol must be declared above its use, and each directive has its place:
symbols and types first, then the start symbol, recovery and precedence, then the rules.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import repeat
from typing import TYPE_CHECKING

from errok_grammar.checks.mentions import MAX_SUGGESTIONS
from errok_grammar.checks.near_names import nearest, suggesting
from errok_grammar.dialects.rustlr.rules import WILDCARD
from errok_grammar.dialects.undeclared import undeclared_nonterminals
from errok_grammar.model import (
    Declaration,
    Name,
    Repeat,
    Rule,
    SymbolItem,
    is_literal,
    names_in,
    symbols_of,
)
from errok_grammar.symbols import ASSOCIATIVITIES
from errok_parser.diagnostics import Diagnostic, Related, Severity, Span

if TYPE_CHECKING:
    from errok_grammar.source import GrammarSource

RESERVED = ("START", "EOF", "ANY_ERROR")

# The kinds that end the first part of a file.
_SECOND_PART = frozenset(("start", "errsym", "resync")) | ASSOCIATIVITIES
_FIRST_PART_ONLY = frozenset(("token", "nterm", "lifetime", "valuetype", "externtype"))
_ANYWHERE = ("lexterminal", "valueterminal")
# The kinds in which an undeclared symbol stops rustlr. The others may name a token's text.
_NEED_DECLARED = _SECOND_PART | {"flatten"}
_BORROWED_TYPE = re.compile(r"^:\s*(.*)|^@\s*(.*)|<@([^>]*)>")


def check_file(source: GrammarSource) -> Iterator[Diagnostic]:
    table = source.table
    reader = _Reader(source)
    for piece, offset in source.pieces:
        for declaration in piece.declarations(offset)[:1]:
            yield from reader.declaration(declaration)
        for rule in piece.lowered.rules:
            yield from piece.placed(list(reader.rule(rule)), offset)
            reader.first_rule = reader.first_rule or piece.rules(offset)[0].name.span
    yield from undeclared_nonterminals(source, table.defined)
    if not any(each.kind == "start" for each in source.declarations):
        span = reader.first_rule or Span(0, min(1, len(source.text)))
        message = "missing `topsym`, which names the start symbol, before the rules"
        yield Diagnostic("error", "bad-start", message, *span)


class _Reader:
    """Goes through a file as rustlr does, knowing only what stands above."""

    def __init__(self, source: GrammarSource) -> None:
        self.source = source
        self.symbols = source.table.symbols
        self.declared = {WILDCARD}
        self.used = {name for piece, _ in source.pieces for name in piece.uses}
        self.reported = self.used - self.symbols.keys()
        self.undeclared_heads = source.table.defined - source.table.declared
        self.second_part: Span | None = None
        self.first_rule: Span | None = None
        self.error_token: str | None = None
        self.misplaced = False
        self.guesses = repeat(True, MAX_SUGGESTIONS)

    def declaration(self, declaration: Declaration) -> Iterator[Diagnostic]:
        kind = declaration.kind
        yield from self._placement(declaration)
        if self._keyword(declaration) == "valterminal":
            yield from self._value_kind(declaration)
        if kind in _SECOND_PART:
            self.second_part = self.second_part or declaration.keyword
        for index, entry in enumerate(declaration.entries):
            name = entry.name
            if kind in ("token", "nterm"):
                if name.text in RESERVED:
                    message = f"rustlr keeps the name `{name.text}` for itself"
                    yield Diagnostic("error", "reserved-name", message, *name.span)
                if kind == "nterm" and entry.tag and name.text not in self.declared:
                    yield from self._borrowed_type(entry.tag)
                self.declared.add(name.text)
            elif kind in _NEED_DECLARED or (kind == "variant-group-for" and not index):
                yield from self._operand(kind, name)
            elif kind in ("lexname", "lexvalue", "default") and name.text not in self.symbols:
                yield from self._undeclared(name, "warning")
        if kind == "errsym" and declaration.entries:
            self.error_token = declaration.entries[0].name.text

    def _keyword(self, declaration: Declaration) -> str:
        return self.source.text[declaration.keyword.start : declaration.keyword.end]

    def _value_kind(self, declaration: Declaration) -> Iterator[Diagnostic]:
        """rustlr skips a late or repeated `valterminal` before it looks at the kind."""
        late = self.second_part or self.first_rule
        if not late and all(entry.name.text not in self.declared for entry in declaration.entries):
            message = "expected `alphanumeric`, `string literal` or a type of number, such as `i64`"
            for unknown in declaration.arguments:
                yield Diagnostic("error", "syntax", message, *unknown.span)

    def _placement(self, declaration: Declaration) -> Iterator[Diagnostic]:
        kind = declaration.kind
        keyword = self._keyword(declaration)
        if kind in _FIRST_PART_ONLY and keyword not in _ANYWHERE:
            limit = self.second_part or self.first_rule
        elif kind in _SECOND_PART and kind != "resync":
            limit = self.first_rule
        else:
            return
        # One line too early puts all that follow it out of place, so only the first is reported.
        if limit and not self.misplaced:
            what = self.source.text[limit.start : limit.end]
            message = f"`{keyword}` must come before "
            message += "the rules" if limit is self.first_rule else f"`{what}`"
            related = (Related("move it above this", *limit),)
            # rustlr skips a late `valterminal`, and stops only where its terminal is used.
            needed = self.used - self.declared if keyword == "valterminal" else None
            skipped = needed is not None and declaration.entries[0].name.text not in needed
            severity: Severity = "warning" if skipped else "error"
            self.misplaced = severity == "error"
            yield Diagnostic(severity, "misplaced", message, *declaration.keyword, related)

    def _operand(self, kind: str, name: Name) -> Iterator[Diagnostic]:
        symbol = self.symbols.get(name.text)
        if name.text not in self.declared or symbol is None:
            if symbol or kind != "start":
                yield from self._undeclared(name)
        elif kind in ("errsym", "resync") and not symbol.terminal:
            yield _wrong_kind(name, "terminal")
        elif kind == "variant-group-for" and symbol.terminal:
            yield _wrong_kind(name, "nonterminal")

    def _borrowed_type(self, tag: Name) -> Iterator[Diagnostic]:
        """`: M` extends the type of the nonterminal M, and `@M` copies it."""
        found = _BORROWED_TYPE.search(tag.text)
        lender = found[found.lastindex or 0] if found else ""
        if lender in self.reported or lender in self.undeclared_heads:
            return
        if found and lender not in self.declared and (lender or tag.text[0] == ":"):
            message = f"this type names `{lender}`, which is not declared above"
            yield Diagnostic("error", "undefined-symbol", message, *tag.span)
        elif tag.text[0] == ":" and lender in self.symbols and self.symbols[lender].terminal:
            yield _wrong_kind(Name(lender, tag.span), "nonterminal")

    def _undeclared(self, name: Name, severity: Severity = "error") -> Iterator[Diagnostic]:
        """Once for each name, and not for those that the shared checks report."""
        table = self.source.table
        if name.text in self.reported or name.text in self.undeclared_heads:
            return
        if severity == "error":
            self.reported.add(name.text)
        symbol = self.symbols.get(name.text)
        if symbol and name.text in table.declared and not is_literal(name.text):
            if not self.misplaced:
                message = f"`{name.text}` must be declared before this line"
                yield Diagnostic(severity, "misplaced", message, *name.span)
            return
        message = f"`{name.text}` is not declared"
        meant = nearest(name.text, sorted(self.declared)) if next(self.guesses, None) else None
        yield suggesting(Diagnostic(severity, "undefined-symbol", message, *name.span), meant)

    def rule(self, rule: Rule) -> Iterator[Diagnostic]:
        for name in (rule.name, *names_in(rule)):
            if name.text not in self.declared:
                yield from self._undeclared(name)
        for alternative in rule.alternatives:
            errors = [i.name for i in symbols_of(alternative) if i.name.text == self.error_token]
            errors = [name for name in errors if any(name in item for item in alternative.items)]
            if len(errors) > 1:
                message = f"an alternative can hold `{self.error_token}` only once"
                yield Diagnostic("error", "bad-alternative", message, *errors[1].span)
            for item in alternative.items:
                if isinstance(item, Repeat) and isinstance(item.separator, SymbolItem):
                    symbol = self.symbols.get(item.separator.name.text)
                    if symbol and not symbol.terminal:
                        yield _wrong_kind(item.separator.name, "terminal")


def _wrong_kind(name: Name, wanted: str) -> Diagnostic:
    return Diagnostic("error", "wrong-symbol", f"`{name.text}` is not a {wanted}", *name.span)
