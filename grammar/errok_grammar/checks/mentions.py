"""Symbols that are used and not defined, declared and not used, or used as what they are not.

Each check first asks sets whether there is anything to find, so a sound grammar costs little.
"""

from __future__ import annotations

from collections.abc import Iterator, Set
from typing import TYPE_CHECKING

from errok_grammar.checks.fixes import Additions, entry_removal
from errok_grammar.checks.listing import Listing
from errok_grammar.checks.near_names import respelling
from errok_grammar.imports import reached
from errok_grammar.model import Name, names_in
from errok_grammar.symbols import ASSOCIATIVITIES
from errok_parser.diagnostics import Diagnostic, Edit, Related, Severity, Span

if TYPE_CHECKING:
    from errok_grammar.source import GrammarSource

# The fixes for an undefined name take a look at every symbol, so only this many names get them.
MAX_SUGGESTIONS = 50


def undefined_symbols(
    source: GrammarSource, listing: Listing, doubtful: Set[str]
) -> Iterator[Diagnostic]:
    """One finding for each name, at its first use, with its other mentions as related places."""
    needed = source.row.uses.difference(source.table.symbols, doubtful)
    places = _places_in_rules(source, needed) if needed else {}
    for name, listed in listing.places_of(listing.undefined).items():
        if name not in doubtful:
            places.setdefault(name, []).extend(entry.name.span for _, entry in listed)
    needed.update(listing.starts)

    additions = Additions(source)
    for count, (name, (first, *others)) in enumerate(places.items()):
        severity = "error" if name in needed else source.dialect.undefined_in_declaration
        if severity is None:
            continue
        message = f"`{name}` {source.dialect.undefined_words}"
        fixes = additions.definitions_of(Name(name, first)) if count < MAX_SUGGESTIONS else []
        meant = listing.nearest_symbol(name) if count < MAX_SUGGESTIONS else None
        if meant:
            message += f"; did you mean `{meant}`?"
            edits = tuple(Edit(*span, meant) for span in sorted((first, *others)))
            fixes.insert(0, respelling(first, meant)._replace(edits=edits))
        related = tuple(Related("also mentioned here", *span) for span in others)
        yield Diagnostic(severity, "undefined-symbol", message, *first, related, tuple(fixes))


def _places_in_rules(source: GrammarSource, names: Set[str]) -> dict[str, list[Span]]:
    places: dict[str, list[Span]] = {}
    for piece, offset in zip(source.row.pieces, source.row.starts, strict=True):
        if not piece.uses.isdisjoint(names):
            for rule in piece.lowered.rules:
                for text, span in names_in(rule):
                    if text in names:
                        places.setdefault(text, []).append(span.shifted(offset - piece.origin))
    return places


def token_rules(source: GrammarSource, listing: Listing) -> Iterator[Diagnostic]:
    tokens = listing.tokens_with_rules
    places = listing.places_of(tokens)
    for rule in source.rules_mentioning(tokens) if tokens else ():
        name = rule.name
        if name.text in tokens and not rule.damaged:
            related = [
                Related("declared as a token here", *entry.name.span)
                for declaration, entry in places[name.text]
                if declaration.kind in source.dialect.token_kinds
            ]
            message = f"`{name.text}` is a token, and cannot have rules"
            yield Diagnostic("error", "token-has-rules", message, *name.span, tuple(related[:1]))


def bad_starts(source: GrammarSource, listing: Listing) -> Iterator[Diagnostic]:
    """An undefined start symbol is left to `undefined_symbols`."""
    if not any(each.table.defined for each in (source, *_imported(source))):
        end = len(source.text.rstrip())
        yield Diagnostic("error", "no-rules", "the grammar has no rules", max(end - 1, 0), end)
    # Among several start symbols Bison means to allow a token, though 3.8.2 often refuses it.
    severity: Severity = "warning" if len(listing.starts) > 1 else "error"
    for name in listing.starts.values():
        symbol = source.table.symbols.get(name.text)
        if symbol and symbol.terminal and name.text not in listing.tokens_with_rules:
            message = f"the start symbol `{name.text}` is a token"
            yield Diagnostic(severity, "bad-start", message, *name.span)


def unused_tokens(
    source: GrammarSource, listing: Listing, doubtful: Set[str]
) -> Iterator[Diagnostic]:
    """A token counts as used under any of its spellings, and after `%prec` too."""
    unused = set(listing.idle_tokens)
    for uses in (source.row.uses, doubtful, *(each.row.uses for each in _imported(source))):
        unused = unused - uses - {listing.aliases[each] for each in listing.aliases.keys() & uses}
    for places in listing.places_of(unused).values():
        if any(declaration.damaged for declaration, _ in places):
            continue
        declaring = [place for place in places if place[0].kind in source.dialect.token_kinds]
        # A `%token` line is the place to say it, before a precedence line.
        name = min(declaring, key=lambda place: place[0].kind in ASSOCIATIVITIES)[1].name
        message = f"token `{name.text}` is never used"
        fix = entry_removal(source.text, name.text, places)
        yield Diagnostic("hint", "unused-token", message, *name.span, fixes=(fix,), faded=True)


def _imported(source: GrammarSource) -> list[GrammarSource]:
    return [each.source for each, _ in reached(source.direct_imports) if each.source]
