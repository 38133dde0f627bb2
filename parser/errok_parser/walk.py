"""Ways through a tree, none of them recursive.

An `offset` is where an element starts, trivia included. `span_of` leaves the trivia out.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from errok_parser.diagnostics import Span
from errok_parser.tree import Element, Node, Token


class Child(NamedTuple):
    label: str | None
    element: Element
    offset: int


class Leaf(NamedTuple):
    token: Token
    start: int
    trivia: bool

    @property
    def end(self) -> int:
        return self.start + len(self.token.text)


def children_of(node: Node, offset: int = 0) -> list[Child]:
    """A node's children as the author wrote them: lists and groups spliced in, with labels."""
    found: list[Child] = []
    pending: list[tuple[str | None, Element]] = []
    _push_children(pending, node, None)
    while pending:
        label, element = pending.pop()
        if isinstance(element, Node) and element.production.hidden:
            _push_children(pending, element, label)
        else:
            found.append(Child(label, element, offset))
            offset += element.width
    return found


def _push_children(
    pending: list[tuple[str | None, Element]], node: Node, inherited: str | None
) -> None:
    production = node.production
    if production.labels and not production.repeats:
        pairs = zip(production.labels[::-1], node.children[::-1], strict=True)
        # An empty label keeps a list's label from its separators.
        pending += [(inherited if own is None else own or None, child) for own, child in pairs]
    else:
        pending += [(inherited, child) for child in reversed(node.children)]


def tokens_of(element: Element, offset: int = 0) -> Iterator[tuple[Token, int]]:
    """Each token with its offset. Trivia, and so skipped tokens, stay inside their token."""
    pending = [element]
    while pending:
        element = pending.pop()
        if isinstance(element, Node):
            pending += element.children[::-1]
        else:
            yield element, offset
            offset += element.width


def leaves_of(element: Element, offset: int = 0) -> Iterator[tuple[Token, int, bool]]:
    """Every piece of text, skipped tokens too: the token, where its text starts, and if trivia."""
    pending: list[tuple[Element, bool, bool]] = [(element, False, False)]
    while pending:
        element, is_trivia, opened = pending.pop()
        if isinstance(element, Node):
            pending += [(child, False, False) for child in reversed(element.children)]
        elif element.trivia and not opened:
            pending.append((element, is_trivia, True))
            pending += [(piece, True, False) for piece in reversed(element.trivia)]
        else:
            yield element, offset, is_trivia
            offset += len(element.text)


def text_of(element: Element) -> str:
    """All of an element's text, with the trivia before it."""
    return "".join(token.text for token, _, _ in leaves_of(element))


def first_token(element: Element) -> Token | None:
    """The first token that has any width."""
    while isinstance(element, Node):
        for child in element.children:
            if child.width:
                element = child
                break
        else:
            return None
    return element if element.width else None


def span_of(element: Element, offset: int = 0) -> Span:
    first = first_token(element)
    return Span(offset + (first.pad if first else 0), offset + element.width)


def path_to(root: Node, position: int) -> list[tuple[Element, int]]:
    """The elements that hold the character at `position`, outermost first, with their offsets.

    Hidden nodes are included. The path ends at a token, whose trivia may hold the position.
    """
    path: list[tuple[Element, int]] = [(root, 0)]
    element: Element = root
    offset = 0
    while isinstance(element, Node) and element.children:
        for child in element.children[:-1]:
            if offset + child.width > position:
                break
            offset += child.width
        else:
            child = element.children[-1]
        element = child
        path.append((element, offset))
    return path


def leaves_before(root: Node, offset: int) -> Iterator[Leaf]:
    """The pieces of text that start before `offset`, the nearest first."""
    pending: list[tuple[Element, int, bool]] = [(root, 0, False)]
    while pending:
        element, start, is_trivia = pending.pop()
        if isinstance(element, Token):
            if element.text and start + element.pad < offset:
                yield Leaf(element, start + element.pad, is_trivia)
            inside = element.trivia
        else:
            inside = element.children
        for child in inside:
            if start >= offset:
                break
            pending.append((child, start, isinstance(element, Token)))
            start += child.width


def leaf_at(root: Node, offset: int) -> Leaf | None:
    """The piece of text that holds the character at `offset`, or the file's last."""
    return next(leaves_before(root, offset + 1), None)
