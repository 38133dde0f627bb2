"""Hover: a name's declaration and the comment above it. Grammar files say more."""

from __future__ import annotations

from typing import TYPE_CHECKING

from errok.features.bindings import bindings_of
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
    if asked is None or binding is None:
        return None
    lines = document.lines
    line = lines.line_of(binding.start)
    start = max(lines.start_of(line), binding.start - _WIDEST_DECLARATION // 2)
    shown = document.text[start : min(lines.end_of(line), start + _WIDEST_DECLARATION)]
    card: Card = [
        Code(shown.strip(), document.engine.name),
        Fact(f"{binding.kind.capitalize()}, declared on line {line + 1}:", [binding.name]),
    ]
    # The comment above a function is not about its parameters.
    starts_line = not document.text[
        lines.start_of(lines.line_of(binding.origin)) : binding.origin
    ].strip()
    if (starts_line or binding.kind != "parameter") and (
        comment := comment_above(document, binding.origin)
    ):
        card.append(Quote(comment))
    return Span(asked.start, asked.end), card
