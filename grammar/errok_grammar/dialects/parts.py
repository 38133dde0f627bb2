"""A node's children by label and symbol, for lowerings that pick them out by name."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from errok_grammar.model import Name
from errok_parser.diagnostics import Span
from errok_parser.tree import Element, Node, Token
from errok_parser.walk import children_of, span_of, text_of


class Part(NamedTuple):
    role: str  # its label, or else its symbol
    element: Element
    offset: int
    span: Span

    @property
    def text(self) -> str:
        if isinstance(self.element, Token):
            return self.element.text
        return text_of(self.element)[self.span.start - self.offset :]

    @property
    def name(self) -> Name:
        return Name(self.text, self.span)


def parts_of(element: Element, offset: int, names: Sequence[str]) -> list[Part]:
    """The children as written, less the tokens that recovery made up."""
    return [
        Part(label or names[child.symbol], child, at, span_of(child, at))
        for label, child, at in (children_of(element, offset) if isinstance(element, Node) else ())
        if isinstance(child, Node) or child.text
    ]


def named(parts: Sequence[Part], role: str) -> list[Name]:
    return [part.name for part in parts if part.role == role and part.element.width]
