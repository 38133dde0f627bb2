"""The LR machine's single moves on a stack of trees, forwards and backwards.

The driver has its own faster copy of the forward moves. Recovery uses these.
"""

from __future__ import annotations

from collections.abc import Iterable

from errok_parser.definition import Definition
from errok_parser.lists import appended, is_repetition, repetition_production
from errok_parser.rules import END, ERROR, INVALID, Production
from errok_parser.stack import BOTTOM, Frame
from errok_parser.tables.table import Tables
from errok_parser.tree import FRAGILE, Element, Node, Token, node_of


class Machine:
    def __init__(self, definition: Definition, tables: Tables) -> None:
        self.actions = _with_stand_ins(definition, tables.actions)
        self.defaults = tables.defaults
        self.gotos = tables.gotos
        self.accessing = tables.accessing
        self.final = tables.final
        self.productions = definition.rules.productions
        self.repetitions = [
            repetition_production(production) if production.repeats else None
            for production in self.productions
        ]
        # Resolved conflicts can leave a parser reducing empty rules for ever. It cannot do so more
        # often than this, between two shifts, and still get anywhere.
        self.max_empty_reductions = 50 * len(tables.actions) + 1000

    def action(self, state: int, terminal: int) -> int:
        return self.actions[state].get(terminal, self.defaults[state])

    def reduced(self, frame: Frame, production: Production) -> Frame:
        end = frame[2]
        popped, damaged = [], False
        for _ in production.rhs:
            popped.append(frame[1])
            damaged |= frame[1].damaged
            frame = frame[3]
        popped.reverse()
        state = self.gotos[frame[0]][production.lhs]
        if production.repeats:
            wrapper = self.repetitions[production.number]
            item = node_of(wrapper, popped[1:]) if wrapper else popped[1]
            return self.extended((state, popped[0], end - item.width, frame), production, item)
        node = Node(production, tuple(popped), end - frame[2], damaged, frame[0])
        return state, node, end, frame

    def extended(
        self, frame: Frame, step: Production, item: Element, reach: int = FRAGILE
    ) -> Frame:
        """The stack with one more repetition, or a chunk of them, in the list at its top."""
        state, head, end, below = frame
        assert isinstance(head, Node)
        children = appended(head, step, item, state, reach)
        damaged = head.damaged or item.damaged
        reach = max(reach, head.reach if head.reach >= FRAGILE else head.reach - item.width)
        width = head.width + item.width
        node = Node(step, children, width, damaged, below[0], reach, item.next_mode)
        return state, node, end + item.width, below

    def fed(self, frame: Frame, elements: Iterable[Element]) -> Frame | None:
        """The stack after parsing these elements, or None at an error.

        A node that was built from the current state is taken whole, so the last element should be
        a token: only the token after a node says that it ends there.
        """
        pending = list(elements)[::-1]
        empty_reductions = 0
        while pending:
            element = pending.pop()
            terminal = element.lexed if isinstance(element, Token) else _first_terminal(element)
            if terminal is None:
                continue
            branch = element if isinstance(element, Node) and element.symbol != ERROR else None
            built_from = branch.state if branch else None
            action = 0
            while frame[0] != built_from and (action := self.action(frame[0], terminal)) < 0:
                production = self.productions[-action]
                empty_reductions += not production.rhs
                if empty_reductions >= self.max_empty_reductions:
                    return None
                frame = self.reduced(frame, production)
            if branch and frame[0] == built_from:
                if branch.rank:
                    frame = self.extended(frame, branch.production, branch)
                else:
                    frame = self._pushed(frame, branch)
            elif action == 0:
                return None
            elif branch:
                pending += branch.children[::-1]
            else:
                if isinstance(element, Token) and element.symbol != self.accessing[action]:
                    element = element.taken_as(self.accessing[action])
                frame = (action, element, frame[2] + element.width, frame)
                empty_reductions = 0
        return frame

    def rewound(self, frame: Frame, offset: int) -> tuple[Frame, list[Element]]:
        """The stack as it was just after the last shift that ends by `offset`; and what followed.

        The result does not depend on how much of the stack was reused or how lists were chunked.
        """
        undone: list[Element] = []
        while frame is not BOTTOM:
            _, element, end, below = frame
            if below[2] > offset or (below[2] == offset and end > offset and not element.damaged):
                undone.append(element)
                frame = below
            elif isinstance(element, Node) and not _is_leaf(element):
                frame = self._opened(frame, element, offset, undone)
            elif end > offset:
                undone.append(element)
                frame = below
            else:
                break
        return frame, undone[::-1]

    def unshifted(self, frame: Frame) -> Frame:
        """From the stack just after one shift to the stack just after the shift before it."""
        return self.rewound(frame[3], frame[3][2])[0]

    def _opened(self, frame: Frame, node: Node, offset: int, undone: list[Element]) -> Frame:
        """The stack before the reduction that made the node at its top."""
        end, frame = frame[2], frame[3]
        children = list(node.children)
        if node.production.repeats:
            last = children.pop()
            while children and (last.rank or end - last.width > offset):
                if end - last.width > offset:
                    undone.append(last)
                    end -= last.width
                elif isinstance(last, Node):
                    children += last.children
                last = children.pop()
            if len(children) > 1:
                children = [node_of(node.production, children)]
            is_wrapper = isinstance(last, Node) and is_repetition(last)
            children += last.children if isinstance(last, Node) and is_wrapper else (last,)
        for child in children:
            frame = self._pushed(frame, child)
        return frame

    def _pushed(self, frame: Frame, element: Element) -> Frame:
        table = self.actions if _is_leaf(element) else self.gotos
        return table[frame[0]][element.symbol], element, frame[2] + element.width, frame


def _is_leaf(element: Element) -> bool:
    """Whether it is shifted as one terminal."""
    return isinstance(element, Token) or element.symbol == ERROR


def _first_terminal(element: Element) -> int | None:
    pending = [element]
    while pending:
        element = pending.pop()
        if isinstance(element, Token):
            return element.lexed
        if element.symbol == ERROR:
            return ERROR
        pending += element.children[::-1]
    return None


def _with_stand_ins(definition: Definition, rows: list[dict[int, int]]) -> list[dict[int, int]]:
    """Rows in which a terminal that has no action takes that of its fallback or the wildcard."""
    stand_ins = list(definition.fallbacks.items())
    if definition.wildcard is not None:
        terminals = range(definition.rules.terminal_count)
        stand_ins += [(t, definition.wildcard) for t in terminals if t not in (END, ERROR, INVALID)]
    if not stand_ins:
        return rows
    return [
        {**{terminal: row[other] for terminal, other in reversed(stand_ins) if other in row}, **row}
        for row in rows
    ]
