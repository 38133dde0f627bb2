"""Symbols that are used and not defined, declared and not used, or used as what they are not.

Each check first asks sets whether there is anything to find, so a sound grammar costs little.
"""

from __future__ import annotations

from collections.abc import Iterator, Set
from typing import TYPE_CHECKING

from errok_grammar.checks.fixes import Additions, entry_removal
from errok_grammar.checks.spelling import Speller, respelling
from errok_grammar.imports import reached
from errok_grammar.model import Declaration, Entry, Name, names_in
from errok_grammar.symbols import ASSOCIATIVITIES
from errok_parser.diagnostics import Diagnostic, Related, Severity

if TYPE_CHECKING:
    from errok_grammar.source import GrammarSource

# A search for the nearest name reads every symbol, so only this many names get one.
MAX_SUGGESTIONS = 50


def undefined_symbols(
    source: GrammarSource, used: Set[str], doubtful: Set[str], speller: Speller
) -> Iterator[Diagnostic]:
    """One finding for each name, at its first use, with the other uses as related places."""
    symbols = source.table.symbols
    places: dict[str, list[Name]] = {}
    severities: dict[str, Severity | None] = {}
    missing = {name for name in used - doubtful if name not in symbols}
    for piece, offset in source.pieces if missing else ():
        if not missing.isdisjoint(piece.uses):
            for rule in piece.rules(offset):
                for name in names_in(rule):
                    if name.text in missing:
                        places.setdefault(name.text, []).append(name)
    for declaration in source.declarations:
        for entry in declaration.entries:
            name = entry.name
            if name.text not in symbols and name.text not in doubtful:
                places.setdefault(name.text, []).append(name)
                if declaration.kind == "start":
                    missing.add(name.text)
                severities[name.text] = source.dialect.undefined_in_declaration

    additions = Additions(source)
    for count, (text, (first, *others)) in enumerate(places.items()):
        severity = "error" if text in missing else severities[text]
        if severity is None:
            continue
        message = f"`{text}` is not a token and has no rules"
        fixes = additions.definitions_of(first)
        meant = speller.nearest(text) if count < MAX_SUGGESTIONS else None
        if meant:
            message += f"; did you mean `{meant}`?"
            edits = [respelling(name.span, meant).edits[0] for name in (first, *others)]
            fixes.insert(0, respelling(first.span, meant)._replace(edits=tuple(sorted(edits))))
        related = tuple(Related("also mentioned here", *name.span) for name in others)
        yield Diagnostic(severity, "undefined-symbol", message, *first.span, related, tuple(fixes))


def token_rules(source: GrammarSource) -> Iterator[Diagnostic]:
    symbols = source.table.symbols
    tokens = {name for name in source.table.defined if symbols[name].terminal}
    for rule in source.rules_mentioning(tokens) if tokens else ():
        name = rule.name
        if name.text in tokens and not rule.damaged:
            related = [
                Related("declared as a token here", *entry.name.span)
                for declaration in source.declarations
                if declaration.kind in source.dialect.token_kinds
                for entry in declaration.entries
                if entry.name.text == name.text
            ]
            message = f"`{name.text}` is a token, and cannot have rules"
            yield Diagnostic("error", "token-has-rules", message, *name.span, tuple(related[:1]))


def bad_starts(source: GrammarSource) -> Iterator[Diagnostic]:
    """An undefined start symbol is left to `undefined_symbols`."""
    imported = [each.source for each, _ in reached(source.direct_imports) if each.source]
    if not any(each.table.defined for each in (source, *imported)):
        end = len(source.text.rstrip())
        yield Diagnostic("error", "no-rules", "the grammar has no rules", max(end - 1, 0), end)
        return
    starts = [e.name for each in source.declarations if each.kind == "start" for e in each.entries]
    if len({name.text for name in starts}) == 1:
        name = starts[0]
        symbol = source.table.symbols.get(name.text)
        if symbol and symbol.terminal and name.text not in source.table.defined:
            message = f"the start symbol `{name.text}` is a token"
            yield Diagnostic("error", "bad-start", message, *name.span)


def unused_tokens(source: GrammarSource, used: Set[str]) -> Iterator[Diagnostic]:
    """A token counts as used under any of its spellings, and after `%prec` too."""
    symbols, dialect = source.table.symbols, source.dialect
    declaring = [each for each in source.declarations if each.kind in dialect.token_kinds]
    suspects = [
        (declaration, entry)
        for declaration in declaring
        for entry in declaration.entries
        if entry.name.text not in used
    ]
    if not suspects:
        return
    spellings = {*used, *dialect.predeclared, *source.table.defined}
    for declaration in source.declarations:
        if declaration.kind in dialect.using_kinds:
            spellings.update(entry.name.text for entry in declaration.entries)
    for each, _ in reached(source.direct_imports):
        for piece, _ in each.source.pieces if each.source else ():
            spellings |= piece.uses
    settled = {symbols[spelling].name for spelling in spellings if spelling in symbols}

    unused: dict[str, tuple[Name, list[tuple[Declaration, Entry]]]] = {}
    # A `%token` line is the place to say it, before a precedence line.
    for _, entry in sorted(suspects, key=lambda pair: pair[0].kind in ASSOCIATIVITIES):
        symbol = symbols.get(entry.name.text)
        # The number 0 names the end of the input.
        if symbol and symbol.terminal and symbol.number != 0 and symbol.name not in settled:
            unused.setdefault(symbol.name, (entry.name, []))
    for declaration in source.declarations if unused else ():
        for entry in declaration.entries:
            symbol = symbols.get(entry.name.text)
            if symbol and symbol.name in unused:
                unused[symbol.name][1].append((declaration, entry))
    for name, places in unused.values():
        if not any(declaration.damaged for declaration, _ in places):
            message = f"token `{name.text}` is never used"
            fix = entry_removal(source.text, name.text, places)
            yield Diagnostic("hint", "unused-token", message, *name.span, fixes=(fix,), faded=True)
