"""Selection ranges: ever wider spans around an offset, from a word to the whole text."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING

from errok_parser.diagnostics import Span
from errok_parser.tree import Node, Token
from errok_parser.walk import children_of, leaf_at, path_to, span_of

if TYPE_CHECKING:
    from errok.document import Document

# The answer nests once for each span, and editors read it by recursion.
MOST_SPANS = 64

_WORD = re.compile(r"\w+")


def selection_spans(document: Document, offset: int) -> list[Span]:
    """Each span holds `offset`, and is wider than the one before."""
    text, root = document.text, document.parse.root
    # Just after a word, the word is meant.
    at = (
        offset - 1
        if offset and not _WORD.match(text, offset) and _WORD.match(text, offset - 1)
        else offset
    )
    spans: list[Span] = []
    if leaf := leaf_at(root, at):
        line = document.lines.start_of(document.lines.line_of(at))
        for word in _WORD.finditer(text, max(leaf.start, line), leaf.end):
            if word.end() > at:
                spans.append(Span(*word.span()))
                break
        if not leaf.token.text.isspace():
            spans.append(Span(leaf.start, leaf.end))
    pairs = {(pair.opener, pair.closer) for pair in document.engine.parser.definition.brackets}
    nodes = [
        (element, start)
        for element, start in path_to(root, at)
        if isinstance(element, Node) and not element.production.hidden
    ]
    # Chains of rules with one child repeat a span, so there are more nodes than spans.
    text_starts: dict[int, int] = {}  # finding one is slow under deep left recursion
    for node, start in nodes[: -8 * MOST_SPANS : -1]:
        if start not in text_starts:
            text_starts[start] = span_of(node, start).start
        spans += _bracketed(node, start, at, pairs)
        spans.append(Span(text_starts[start], start + node.width))
    nested: list[Span] = []
    for span in spans:
        inner = nested[-1] if nested else Span(offset, offset)
        if span.start <= inner.start and inner.end <= span.end and span != inner:
            nested.append(span)
    whole = Span(0, len(text))
    return [*(span for span in nested[: MOST_SPANS - 1] if span != whole), whole]


def _bracketed(node: Node, offset: int, at: int, pairs: set[tuple[int, int]]) -> list[Span]:
    """What the node's own brackets around `at` hold, without and with them."""
    children = children_of(node, offset)
    opened: list[int] = []
    for index, (_, child, start) in enumerate(children):
        if not isinstance(child, Token):
            continue
        if opened and (children[opened[-1]].element.symbol, child.symbol) in pairs:
            first = opened.pop()
            whole = Span(span_of(*children[first][1:]).start, start + child.width)
            if whole.start <= at < whole.end:
                return [Span(span_of(*children[first + 1][1:]).start, start), whole]
        elif any(child.symbol == opener for opener, _ in pairs):
            opened.append(index)
    return []
