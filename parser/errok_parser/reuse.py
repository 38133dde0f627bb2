"""Offers the parts of the last tree that an edit has left valid.

An element stays valid if the edit touched nothing that was looked at to make it. It may be reused
where the lexer's mode, and for a node the parser's state, are again what they were.
"""

from __future__ import annotations

from errok_parser.diagnostics import Edit
from errok_parser.lexer.modes import ModeStack
from errok_parser.tree import FRAGILE, Element, Node, Token

Offer = tuple[Token | None, dict[int, Node] | None]


class Reuse:
    def __init__(self, root: Node, edit: Edit) -> None:
        self._root = root
        self._edit_start = edit.start
        self._old_end = edit.end
        self._growth = len(edit.text) - (edit.end - edit.start)
        self._ahead: list[Element] = [root]  # the rest of the old tree, its next element last
        self._at = 0  # where that element starts in the old text

    def offer(self, offset: int, mode: ModeStack) -> Offer:
        """The token at an offset of the new text, and the largest node there for each state."""
        # A character of margin, since a CR depends on what follows, a BOM on what precedes.
        if offset < self._edit_start:
            room = self._edit_start - offset
        elif offset - self._growth > self._old_end:
            offset, room = offset - self._growth, FRAGILE
        else:
            return None, None
        element = self._element_at(offset)
        nodes: dict[int, Node] = {}
        while isinstance(element, Node):
            if element.width + element.reach < room and element.state not in nodes:
                nodes[element.state] = element
            for child in element.children:
                if child.width:
                    break
            element = child
        if element is None or element.mode is not mode or element.width + element.reach >= room:
            return None, None
        return element, nodes

    def _element_at(self, offset: int) -> Element | None:
        """The largest element with any width that starts at an offset of the old text."""
        if offset < self._at:
            self._ahead, self._at = [self._root], 0
        ahead, at = self._ahead, self._at
        found = None
        while ahead:
            element = ahead[-1]
            if at + element.width <= offset:
                at += element.width
                ahead.pop()
            elif at == offset:
                found = element
                break
            elif isinstance(element, Node):
                ahead[-1:] = element.children[::-1]
            else:
                break
        self._at = at
        return found
