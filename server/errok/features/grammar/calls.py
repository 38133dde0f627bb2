"""The call hierarchy of a grammar: a rule calls the rules that its alternatives mention."""

from __future__ import annotations

from typing import NamedTuple

from errok.features.grammar.entities import family_of, grammar_entity_at
from errok_grammar.model import Rule, names_in
from errok_grammar.source import GrammarSource
from errok_parser.diagnostics import Span


class Caller(NamedTuple):
    """A rule, as its first piece in one file."""

    path: str | None  # None in the document that was asked about
    rule: Rule


class Call(NamedTuple):
    other: Caller
    spans: list[Span]  # of the mentions, in the calling rule's file


def caller_at(source: GrammarSource, offset: int) -> Caller | None:
    entity = grammar_entity_at(source, offset)
    return _first_pieces(source, {entity.name}).get(entity.name) if entity else None


def incoming_calls(source: GrammarSource, name: str) -> list[Call]:
    calls: dict[tuple[str | None, str], Call] = {}
    for member in family_of(source):
        path = None if member is source else member.path
        for rule in member.rules_mentioning([name]):
            if spans := [each.span for each in names_in(rule) if each.text == name]:
                calls.setdefault((path, rule.name.text), Call(Caller(path, rule), [])).spans.extend(
                    spans
                )
    return list(calls.values())


def outgoing_calls(source: GrammarSource, name: str) -> list[Call]:
    spans: dict[str, list[Span]] = {}
    for rule in source.rules_mentioning([name]):
        for each in names_in(rule) if rule.name.text == name else ():
            spans.setdefault(each.text, []).append(each.span)
    called = _first_pieces(source, set(spans))
    return [Call(called[text], places) for text, places in spans.items() if text in called]


def _first_pieces(source: GrammarSource, names: set[str]) -> dict[str, Caller]:
    found: dict[str, Caller] = {}
    for member in family_of(source):
        for piece, offset in member.pieces:
            for rule in () if names.isdisjoint(piece.rule_names) else piece.rules(offset):
                found.setdefault(
                    rule.name.text, Caller(None if member is source else member.path, rule)
                )
    return found
