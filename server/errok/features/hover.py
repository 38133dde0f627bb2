"""Hover: a name's declaration and the comment above it. Grammar files say more."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING

from errok.features.bindings import bindings_of, predefined_keys
from errok.features.card import Card, Code, Fact, Quote
from errok.features.cursor import comment_above
from errok.features.grammar.hover import grammar_hover
from errok_parser.diagnostics import Span

if TYPE_CHECKING:
    from errok.document import Document

_WIDEST_DECLARATION = 160


def hover(document: Document, offset: int) -> tuple[Span, Card] | None:
    if document.source is not None:
        return grammar_hover(document, document.source, offset)
    asked, binding = bindings_of(document).name_at(offset) or (None, None)
    if asked is None:
        return None
    span, roles = Span(asked.start, asked.end), document.engine.roles
    if binding is None:
        is_known = asked.key in predefined_keys(roles)
        return (span, [Fact("Predefined:", [asked.name])]) if is_known else None
    lines = document.lines
    line = lines.line_of(binding.start)
    start = max(lines.start_of(line), binding.start - _WIDEST_DECLARATION // 2)
    shown = document.text[start : min(lines.end_of(line), start + _WIDEST_DECLARATION)]
    kind = re.sub("(?=[A-Z])", " ", binding.kind).capitalize()  # `enumMember` is two words
    card: Card = [
        Code(shown.strip(), document.engine.name),
        Fact(f"{kind}, declared on line {line + 1}:", [binding.name]),
    ]
    # The comment above a function is not about its parameters.
    starts_line = not document.text[
        lines.start_of(lines.line_of(binding.origin)) : binding.origin
    ].strip()
    if starts_line or binding.kind != "parameter":
        comment = comment_above(document, binding.origin)
        card += [Quote(comment)] if comment else []
    return span, card
