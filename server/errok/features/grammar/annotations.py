"""What an editor shows among the text: the name of each `$3`, and how often a rule is used."""

from __future__ import annotations

from collections import Counter
from typing import NamedTuple

from errok.features.grammar.entities import family_of
from errok.features.grammar.values import values_of
from errok_grammar.model import Name, names_in
from errok_grammar.source import GrammarSource
from errok_parser.diagnostics import Span


class Hint(NamedTuple):
    offset: int  # just after the reference
    label: str


class Lens(NamedTuple):
    name: Name
    title: str


def value_hints(source: GrammarSource, within: Span) -> list[Hint]:
    if source.dialect.name != "bison":
        return []
    return [
        Hint(value.reference.span.end, value.slot.title)
        for piece, offset in source.pieces
        if offset <= within.end and within.start <= offset + piece.width
        for rule in piece.rules(offset)
        for value in values_of(source, rule)
        if value.reference.target.text.isdecimal()
        and within.start <= value.reference.span.end <= within.end
    ]


def use_counts(source: GrammarSource) -> list[Lens]:
    """One for the first piece of each rule. It counts the places in alternatives."""
    family = family_of(source)
    uses = Counter(
        name.text
        for member in family
        for piece, _ in member.pieces
        for rule in piece.lowered.rules
        for name in names_in(rule)
    )
    heads: dict[str, Name] = {}
    for piece, offset in source.pieces:
        for rule in piece.lowered.rules:
            name = Name(rule.name.text, rule.name.span.shifted(offset - piece.origin))
            heads.setdefault(name.text, name)
    starts = [
        entry.name.text
        for member in family
        for declaration in member.declarations
        if declaration.kind == "start"
        for entry in declaration.entries
    ]
    if not starts and len(family) == 1:
        starts = list(heads)[:1]
    return [Lens(name, _title(uses[text], text in starts)) for text, name in heads.items()]


def _title(uses: int, is_start: bool) -> str:
    count = "1 use" if uses == 1 else f"{uses} uses"
    return f"start symbol, {count}" if is_start else count
