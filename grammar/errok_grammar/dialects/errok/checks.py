"""Declarations that are well formed and yet name the wrong thing, or have no effect."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import TYPE_CHECKING

from errok_grammar.bnf import expand
from errok_grammar.checks.declarations import redeclared
from errok_grammar.checks.mentions import MAX_SUGGESTIONS
from errok_grammar.checks.near_names import nearest, suggesting
from errok_grammar.compile.modes import MAIN, mode_names
from errok_grammar.compile.roles import namespace_in
from errok_grammar.compile.soundness import cycles
from errok_grammar.compile.tokens import own_declarations, with_trivia
from errok_grammar.dialects.errok.lexer_checks import check_lexer
from errok_grammar.model import (
    Declaration,
    Entry,
    Group,
    Item,
    Name,
    Repeat,
    Rule,
    SymbolItem,
    names_in,
    nested_items,
    precs_in,
)
from errok_parser.diagnostics import Diagnostic, Severity, Span

if TYPE_CHECKING:
    from errok_grammar.source import GrammarSource

_TAKE_TOKENS = ("caseless", "fallback", "mode", "on", "brackets", "repair", "resync", "highlight")
_TAKE_RULES = ("scope", "resume")
_GIVEN_ONCE = ("start", "expect", "expect-rr", "undefined", "version")


def check(source: GrammarSource) -> list[Diagnostic]:
    checks = _Checks(source)
    found = [*checks.misuses(), *_wrong_precedences(source)]
    faults = (finding for piece, _ in source.pieces for finding in piece.lowered.findings)
    if checks.undefined or any(finding.severity == "error" for finding in chain(faults, found)):
        return found
    if any(source.table.symbols[name].terminal for name in source.table.defined):
        return found  # a token with rules, which is reported for every dialect alike
    grammar = with_trivia(source.grammar)
    bnf = expand(grammar)
    return [*found, *cycles(bnf), *check_lexer(source, grammar, bnf)]


def _misuse(message: str, span: Span, severity: Severity = "error") -> Diagnostic:
    return Diagnostic(severity, "bad-declaration", message, *span)


class _Checks:
    def __init__(self, source: GrammarSource) -> None:
        self.grammar = grammar = source.grammar
        self.declarations = [each for each in source.declarations if not each.damaged]
        self.modes = dict.fromkeys(mode_names(grammar))
        self.rules: dict[str, list[Rule]] = {}
        for rule in grammar.rules:
            self.rules.setdefault(rule.name.text, []).append(rule)
        # Each is reported once; those in rules and after `%start` by the shared checks.
        mentioned = (name.text for rule in source.rules for name in names_in(rule))
        self.undefined = {*mentioned, *grammar.starts} - grammar.symbols.keys()
        self.suggestions_left = MAX_SUGGESTIONS

    def misuses(self) -> Iterable[Diagnostic]:
        """One for each declaration: a line that lost its directive joins it, and is all wrong."""
        found = [
            fault
            for declaration in self.declarations
            for entry in declaration.entries
            if (fault := self._wrong_symbol(declaration.kind, entry))
        ]
        found += [*self._wrong_modes(), *self._idle_roles(), *self._repeated()]
        found.sort(key=lambda fault: (fault.severity != "error", fault.start), reverse=True)
        starts = [declaration.span.start for declaration in self.declarations]
        return {bisect_right(starts, fault.start): fault for fault in found}.values()

    def _unknown(self, message: str, name: Name, known: Iterable[str]) -> Diagnostic:
        self.suggestions_left -= 1
        meant = nearest(name.text, known) if self.suggestions_left >= 0 else None
        return suggesting(_misuse(message, name.span), meant)

    def _wrong_symbol(self, kind: str, entry: Entry) -> Diagnostic | None:
        name, span = entry.name
        symbol = self.grammar.symbols.get(name)
        if name in self.undefined or (kind == "mode" and name in self.modes):
            return None
        if symbol is None:
            self.undefined.add(name)
            known = chain(self.grammar.symbols, self.modes if kind == "mode" else ())
            fault = self._unknown(f"`{name}` is not a token and has no rules", entry.name, known)
            return fault._replace(code="undefined-symbol")
        if name == self.grammar.error_token and kind in (
            *_TAKE_TOKENS,
            "token",
            "skip",
            "delimited",
        ):
            return _misuse(f"`{name}` stands for a mistake, and matches no text", span)
        if entry.tag or kind in _TAKE_RULES:
            if symbol.terminal and name not in self.rules:
                return _misuse(f"`%{kind}` needs a rule, but `{name}` is a token", span)
            return self._wrong_child(kind, name, entry.tag) if entry.tag else None
        if kind in _TAKE_TOKENS and not symbol.terminal:
            cure = f"; name its child, as in `{name}[child]`" if kind == "highlight" else ""
            return _misuse(f"`%{kind}` needs a token, but `{name}` is a rule{cure}", span)
        return None

    def _wrong_child(self, kind: str, name: str, child: Name) -> Diagnostic | None:
        alternatives = (each for rule in self.rules.get(name, ()) for each in rule.alternatives)
        items = [item for alternative in alternatives for item in nested_items(alternative)]
        labels = [item.label.text for item in items if not isinstance(item, Repeat) and item.label]
        symbols = [item.name.text for item in items if isinstance(item, SymbolItem)]
        symbol = self.grammar.symbols.get(child.text)
        if kind != "highlight" and any(_is_series(item, child.text) for item in items):
            message = f"each symbol in the group `{child.text}` will be a name of its own"
            note = "to make them one name, put them in a rule; or label only the names"
            return _misuse(message, child.span, "warning")._replace(notes=(note,))
        if child.text in labels + symbols:
            return None
        if symbol and symbol in map(self.grammar.symbols.get, symbols):
            return None
        message = f"`{name}` has no child labelled or called `{child.text}`"
        return self._unknown(message, child, labels + symbols)

    def _wrong_modes(self) -> Iterator[Diagnostic]:
        included = {e.name.text for d in own_declarations(self.grammar, "mode") for e in d.entries}
        targets = {a.text for d in own_declarations(self.grammar, "on") for a in d.arguments[2:]}
        entered = {MAIN} | included | targets
        for declaration in self.declarations:
            for _, mode, span in declaration.arguments[::2] if declaration.kind == "on" else ():
                if mode not in self.modes and mode not in self.undefined:
                    self.undefined.add(mode)
                    yield self._unknown(
                        f"no `%mode` declares `{mode}`", Name(mode, span), self.modes
                    )
        for declaration in self.declarations:
            for _, mode, span in declaration.arguments if declaration.kind == "mode" else ():
                symbol = self.grammar.symbols.get(mode)
                if symbol and symbol.terminal and mode in included:
                    yield _misuse(f"`{mode}` is a token, and cannot also be a mode", span)
                elif mode not in entered and self.rules and not self.undefined:
                    entered.add(mode)
                    yield _misuse(f"no `%on` leads to the mode `{mode}`", span, "warning")

    def _idle_roles(self) -> Iterator[Diagnostic]:
        grammar = self.grammar
        if any(declaration.damaged for declaration in grammar.declarations):
            return
        bound = set(map(namespace_in, own_declarations(grammar, "bind", "predefined")))
        used = set(map(namespace_in, own_declarations(grammar, "use")))
        for declaration in self.declarations:
            if declaration.kind == "use" and (namespace := namespace_in(declaration)) not in bound:
                if namespace:
                    message = f"no `%bind` declares names in `{namespace}`"
                    yield _misuse(message, declaration.arguments[-1].span, "warning")
                else:
                    message = "no `%bind` declares the names that this uses"
                    yield _misuse(message, declaration.keyword, "warning")
            elif declaration.kind == "predefined" and namespace_in(declaration) not in used:
                other = min(used, default="")
                cure = f"; end the line with `in {other}`" if other else ""
                message = f"no `%use` refers to these names{cure}"
                yield _misuse(message, declaration.keyword, "warning")
            elif declaration.kind == "undefined" and not used:
                message = "without a `%use`, no name is ever checked"
                yield _misuse(message, declaration.keyword, "warning")

    def _repeated(self) -> Iterator[Diagnostic]:
        """Statements of which only one can hold."""
        seen: dict[tuple[str, str], Span] = {}
        for declaration in self.declarations:
            kind, keyword = declaration.kind, declaration.keyword
            if kind in _GIVEN_ONCE and (first := seen.setdefault((kind, ""), keyword)) != keyword:
                yield redeclared("error", f"`%{kind}` is already given", keyword, first)
            symbols = [self._canonical(entry.name) for entry in declaration.entries]
            for index, entry in enumerate(declaration.entries):
                name, span = entry.name
                given = _property_given(declaration, index)
                if given and (first := seen.setdefault((given, symbols[index]), span)) != span:
                    yield redeclared("error", f"`{name}` already has {given}", span, first)
                if kind in ("brackets", "fallback") and index and symbols[index] == symbols[0]:
                    role = "close itself" if kind == "brackets" else "fall back on itself"
                    yield _misuse(f"`{name}` cannot {role}", span)

    def _canonical(self, name: Name) -> str:
        symbol = self.grammar.symbols.get(name.text)
        return symbol.name if symbol else name.text


def _is_series(item: Item, label: str) -> bool:
    """Whether it is a group with this label, which several symbols in a row then share."""
    if not (isinstance(item, Group) and item.label and item.label.text == label):
        return False
    return any(len(alternative.items) > 1 for alternative in item.alternatives)


def _property_given(declaration: Declaration, index: int) -> str | None:
    """What a declaration gives one of its entries, if a symbol can have only one such."""
    if declaration.kind == "describe":
        return "a description"
    if declaration.kind == "highlight" and not declaration.entries[index].tag:
        return "a colour"
    if declaration.kind == "on" and declaration.arguments[1].text != "skip":
        return f"a move in `{declaration.arguments[0].text}`"
    return "a fallback" if declaration.kind == "fallback" and index else None


def _wrong_precedences(source: GrammarSource) -> Iterator[Diagnostic]:
    for rule in source.rules:
        for name in chain(*map(precs_in, rule.alternatives)):
            symbol = source.table.symbols.get(name.text)
            if symbol and not symbol.precedence:
                severity: Severity = "warning" if symbol.terminal else "error"
                what = "has no precedence" if symbol.terminal else "is a rule, not a token"
                yield Diagnostic(severity, "bad-alternative", f"`{name.text}` {what}", *name.span)
