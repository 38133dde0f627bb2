"""Hidden lists, kept in balanced chunks so that an edit rebuilds only a few nodes of a long one.

A list node has the production `list: list item`. Its first child is the node that began the list;
the others are repetitions and chunks of repetitions, in falling rank. A repetition is the item
itself, or a node around its parts if it has several or a label. Chunk boundaries depend on the
history of edits, so nothing that users see may depend on them.
"""

from __future__ import annotations

from errok_parser.rules import Production
from errok_parser.tree import FRAGILE, Element, Node

CHUNK_SIZE = 16


def repetition_production(step: Production) -> Production | None:
    """The production of the node around one repetition, or None if it needs no node."""
    if len(step.rhs) == 2 and not any(step.labels):
        return None
    return step._replace(rhs=step.rhs[1:], labels=step.labels[1:], repeats=False, number=-1)


def is_repetition(node: Node) -> bool:
    return node.production.number < 0 and node.production.hidden


def appended(
    head: Node, step: Production, item: Element, state: int, reach: int
) -> tuple[Element, ...]:
    """The children of list `head` with one more repetition or chunk.

    `state` is the parser's state between repetitions, and `reach` that of the longer list.
    """
    children = head.children if head.production.repeats else (head,)
    before = item.width + reach if head.reach >= FRAGILE else head.reach
    while len(children) > 1 and children[-1].rank < item.rank:
        children = _chunked(children, _last_run(children), step, state, before)
    children += (item,)
    while len(children) > CHUNK_SIZE and children[-CHUNK_SIZE].rank == children[-1].rank:
        children = _chunked(children, CHUNK_SIZE, step, state, reach)
    return children


def _last_run(children: tuple[Element, ...]) -> int:
    count = 1
    while count < len(children) - 1 and children[-count - 1].rank == children[-1].rank:
        count += 1
    return count


def _chunked(
    children: tuple[Element, ...], count: int, step: Production, state: int, reach: int
) -> tuple[Element, ...]:
    parts = children[-count:]
    damaged = any(part.damaged for part in parts)
    width = 0
    for part in reversed(parts):
        reach = max(reach, part.reach if part.reach >= FRAGILE else part.reach - width)
        width += part.width
    last = parts[-1]
    chunk = Node(step, parts, width, damaged, state, reach, last.next_mode, last.rank + 1)
    return (*children[:-count], chunk)
