"""The names that a grammar's roles point at: `rule[child]`, as text with a span."""

from __future__ import annotations

from collections.abc import Iterator

from errok.features.digests import Places, Role
from errok_grammar.model import Name
from errok_parser.diagnostics import Span
from errok_parser.tree import Element, Node, Token
from errok_parser.walk import children_of, tokens_of

# A role may point at a whole expression, which is then named by how it begins.
LONGEST_COMPOUND_NAME = 200


def name_of(element: Element, offset: int) -> Name | None:
    """An element's text without comments and skipped tokens; None if recovery made all of it up.

    `offset` is where the element starts, trivia included.
    """
    if isinstance(element, Token):
        span = Span(offset + element.pad, offset + element.width)
        return Name(element.text, span) if element.text else None
    text, start, end = "", 0, 0
    for token, at in tokens_of(element, offset):
        if not token.text:
            continue
        at += token.pad
        if not text:
            start = at
        elif at > end:
            text += " "
        text += token.text
        end = at + len(token.text)
        if len(text) > LONGEST_COMPOUND_NAME:
            break
    return Name(text, Span(start, end)) if text else None


def names_in(node: Node, offset: int, places: Places[Role]) -> Iterator[tuple[Name, Role]]:
    """The children of `node` that have a role."""
    for label, child, at in children_of(node, offset):
        role = places.role_of(node.symbol, label, child.symbol)
        if role is not None and (name := name_of(child, at)):
            yield name, role
