"""Which new names a grammar, and the code that its tool generates, can take."""

from __future__ import annotations

import re

from errok.features.entity import Entity, holds
from errok.features.grammar.directives import directives_of
from errok.features.grammar.groupings import groupings_in
from errok.features.grammar.values import variables_of
from errok_grammar.compile.modes import MAIN
from errok_grammar.model import DialectName
from errok_grammar.source import GrammarSource

_NAMES: dict[DialectName, str] = {
    "bison": r"[A-Za-z_.][A-Za-z0-9_.-]*",
    "cup": r"(?:[^\W\d]|\$)[\w$]*",
    "errok": r"[^\W\d][\w.-]*",
    "rustlr": r"[^\W\d]\w*",  # it takes any word, but generates Rust names from them
}
_JAVA = """abstract assert boolean break byte case catch char class const continue default do double
    else enum extends false final finally float for goto if implements import instanceof int
    interface long native new null package private protected public return short static strictfp
    super switch synchronized this throw throws transient true try void volatile while"""
_RUST = """as async await break const continue crate dyn else enum extern false fn for if impl in
    let loop match mod move mut pub ref return self static struct super trait true type unsafe use
    where while"""
# The names that become identifiers of the host language. The tool lets a keyword through.
_HOSTS = {
    ("cup", "label"): ("Java", _JAVA),
    ("cup", "token"): ("Java", _JAVA),
    ("rustlr", "label"): ("Rust", _RUST),
}
# What cannot take the name of a mode or a namespace. A `%mode` lists tokens and modes alike.
_RIVALS = {"mode": ("mode", "token"), "namespace": ("namespace",)}


def objection_to(name: str, entity: Entity, family: list[GrammarSource]) -> str | None:
    """What `name` already is, if the entity cannot have it; as in "a keyword"."""
    for other in groupings_in(family):
        if other.name.text == name and entity.kind in _RIVALS[other.kind]:
            return f"already a {other.kind}"
    if entity.kind == "label" and _is_beside(name, entity, family[0]):
        return "already a label in this alternative"
    touched = {mention.path for mention in entity.mentions}
    sources = [each for each in family if each is family[0] or each.path in touched]
    return next(filter(None, (_objection_in(each, name, entity.kind) for each in sources)), None)


def _is_beside(label: str, entity: Entity, source: GrammarSource) -> bool:
    places = [each.start for each in entity.definitions if each.path is None]
    return any(
        slot.title == label
        for place in places
        if (rule := source.rule_at(place))
        for alternative in rule.alternatives
        if holds(alternative.span, place)
        for slot in variables_of(source, alternative)
    )


def _objection_in(source: GrammarSource, name: str, kind: str) -> str | None:
    dialect, symbol = source.dialect, source.table.symbols.get(name)
    if not re.fullmatch(_NAMES[dialect.name], name):
        return "not a valid name"
    host, keywords = _HOSTS.get((dialect.name, kind), ("", ""))
    if name in keywords.split():
        return f"a keyword of {host}"
    if kind in ("label", "namespace"):
        return None
    if kind == "mode":
        return "built in" if name == MAIN else "a token" if symbol and symbol.terminal else None
    if name in dialect.predeclared or name in dialect.builtin_tokens:
        return "built in"
    if name in directives_of(dialect.name):
        return "a keyword"
    if symbol:
        return f"already a {'token' if symbol.terminal else 'rule'}"
    return "already in use" if any(name in piece.mentions for piece, _ in source.pieces) else None
