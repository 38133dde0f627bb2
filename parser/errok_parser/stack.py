"""The parser's stack: a linked list that is never changed, so any version of it can be kept."""

from __future__ import annotations

from typing import Any, TypeAlias

from errok_parser.tree import Element, error_node

# A state, the element that led to it, the offset at which that ends, and the frame below. A plain
# tuple, because the driver makes one for every shift and reduction.
Frame: TypeAlias = tuple[int, Element, int, Any]

BOTTOM: Frame = (0, error_node(()), 0, None)


def elements_between(lower: Frame, upper: Frame) -> list[Element]:
    elements = []
    while upper is not lower:
        elements.append(upper[1])
        upper = upper[3]
    return elements[::-1]
