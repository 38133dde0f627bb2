"""The plain LR machine under the classic strategies: a stack, a lookahead and their moves.

It decides nothing, and it loses nothing. What is popped or discarded lies loose until the next
shift: a shift of `error` makes it that error node's content, and a token carries it in its trivia.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Hashable, Iterator
from typing import TYPE_CHECKING

from errok_parser.definition import Definition
from errok_parser.lists import appended, repetition_production
from errok_parser.recovery.classic.spin import SpinWatch
from errok_parser.rules import END, ERROR, Production
from errok_parser.tables import Tables
from errok_parser.tree import (
    ERROR_PRODUCTION,
    FRAGILE,
    Element,
    Node,
    Token,
    error_node,
    missing_token,
    node_of,
)

if TYPE_CHECKING:
    from errok_parser.trace import Kind, Trace

# Longer runs of reductions are rare, so only they are watched for a loop.
_UNWATCHED_PUSHES = 32


class PlainMachine:
    """`tokens` ends with the end token. `elements[n]` led from `states[n]` to `states[n + 1]`."""

    def __init__(
        self,
        definition: Definition,
        tables: Tables,
        tokens: list[Token],
        trace: Trace | None = None,
    ) -> None:
        self.definition = definition
        self.tables = tables
        self.states = [0]
        self.elements: list[Element] = []
        self.token = tokens[0]  # the lookahead
        self.offset = 0  # of the lookahead, before its trivia
        self.flags: Hashable = None  # whatever else the strategy's next steps depend on
        self._productions = definition.rules.productions
        self._trace = trace
        self._tokens = tokens
        self._next = 1  # the index of the token after the lookahead
        self._loose: deque[Element] = deque()
        self._loose_width = 0
        # Error nodes grow token by token, so they get their children only when the parse ends.
        self._contents: dict[Node, deque[Element]] = {}
        self._idle_pushes = 0
        self._watch: SpinWatch | None = None
        self._intact = 1  # how many states the reductions on this lookahead have left alone
        self._undone: list[int] = []  # the others that stood before them, from the top down

    @property
    def token_count(self) -> int:
        return len(self._tokens)

    def peek(self, count: int) -> Iterator[int]:
        """The lookahead's terminal and those after it, `count` at most, up to the end."""
        yield self.token.symbol
        for index in range(self._next, min(self._next + count - 1, len(self._tokens))):
            yield self._tokens[index].symbol

    def action(self, state: int, terminal: int, wildcard: bool = True) -> int:
        """A terminal that the state does not list may stand for its fallback, or the wildcard."""
        row = self.tables.actions[state]
        if terminal in row:
            return row[terminal]
        if (fallback := self.definition.fallbacks.get(terminal)) in row:
            return row[fallback]
        if wildcard and terminal != END and (anything := self.definition.wildcard) in row:
            return row[anything]
        return self.tables.defaults[state]

    def action_on_error(self, state: int) -> int:
        return self.tables.actions[state].get(ERROR, 0)

    def stack_before_reductions(self) -> tuple[int, list[int]]:
        """The stack when the lookahead came up: a count of `states`, and those above them."""
        return self._intact, self._undone[::-1]

    def shift(self, target: int) -> None:
        token = self.token
        symbol = self.tables.accessing[target]
        if self._trace:
            self._trace.shift(self.states, token, self.offset, target)
        if self._loose:
            token = token.after(self._take_loose())
        self._push(target, token if symbol == token.symbol else token.taken_as(symbol), None)
        self._advance()

    def reduce(self, number: int) -> Production:
        production = self._productions[number]
        states, elements = self.states, self.elements
        depth = len(states) - len(production.rhs)
        target = self.tables.gotos[states[depth - 1]][production.lhs]
        if self._trace:
            self._trace.reduce(states, self.token, self.offset, production, target)
        if depth < self._intact:
            self._undone += reversed(states[depth : self._intact])
            self._intact = depth
        node = _node(production, elements[depth - 1 :])
        del states[depth:], elements[depth - 1 :]
        self._push(target, node, production)
        return production

    def pop_to(self, depth: int) -> None:
        """Leaves `depth` states on the stack."""
        while len(self.states) > depth:
            self.note("pop", symbol=self.elements[-1].symbol)
            self.states.pop()
            element = self.elements.pop()
            # Bison pops and shifts `error` for each token that it discards: keep that one node.
            inner = element
            while isinstance(inner, Node) and len(inner.children) == 1:
                inner = inner.children[0]
            if not isinstance(inner, Node) or inner not in self._contents:
                self._loose.appendleft(element)
            elif len(content := self._contents.pop(inner)) < len(self._loose):
                self._loose.extendleft(reversed(content))
            else:
                content += self._loose
                self._loose = content
            self._loose_width += element.width
        self._settle()

    def shift_error(self) -> None:
        target = self.action_on_error(self.states[-1])
        self.note("error", symbol=ERROR, state=target)
        node = Node(ERROR_PRODUCTION, (), self._loose_width, damaged=True)
        self._contents[node] = self._take_loose()
        self._idle_pushes += _UNWATCHED_PUSHES
        self._push(target, node, None)
        self._settle()

    def discard(self) -> None:
        """Drops the lookahead, into the error node that was just shifted if there is one."""
        self.note("discard", symbol=self.token.symbol)
        top = self.elements[-1] if self.elements else None
        if isinstance(top, Node) and top in self._contents and not self._loose:
            self._contents[top].append(self.token)
            top.width += self.token.width
        else:
            self._loose.append(self.token)
            self._loose_width += self.token.width
        self._advance()

    def insert(self, terminal: int) -> None:
        """Puts a made-up token before the lookahead."""
        self.note("insert", symbol=terminal)
        self._next -= 1
        self.token = missing_token(terminal)
        self._watch = None

    def note(self, kind: Kind, symbol: int = -1, state: int = -1, words: str = "") -> None:
        """Adds a step of recovery to the trace, if there is one."""
        if self._trace:
            self._trace.recover(self.states, self.token, self.offset, kind, symbol, state, words)

    def root(self, finished: bool) -> Node:
        """The whole tree. Of a parse that gave up, all the text goes under one error node."""
        for node, content in self._contents.items():
            node.children = tuple(content)
        if finished:
            return node_of(self._productions[0], self.elements)
        *unparsed, end = self.token, *self._tokens[self._next :]
        rest = error_node([*self.elements, *self._loose, *unparsed])
        return node_of(self._productions[0], (rest, end))

    def _take_loose(self) -> deque[Element]:
        loose, self._loose, self._loose_width = self._loose, deque(), 0
        return loose

    def _push(self, state: int, element: Element, reduced: Production | None) -> None:
        self._idle_pushes += 1
        self.states.append(state)
        self.elements.append(element)
        if self._idle_pushes > _UNWATCHED_PUSHES:
            self._watch = self._watch or SpinWatch()
            self._watch.see(len(self.states), (self.states[-2], state, self.flags), reduced)

    def _advance(self) -> None:
        self.offset += self.token.width
        self._settle()
        if self.token.symbol == END:
            # A grammar may name the end in its rules, and then reads it as often as it likes.
            self.token = self._tokens[-1] = Token(END, "")
            return
        self.token = self._tokens[self._next]
        self._next += 1
        self._idle_pushes, self._watch = 0, None

    def _settle(self) -> None:
        self._intact, self._undone = len(self.states), []


def _node(production: Production, parts: list[Element]) -> Node:
    node = node_of(production, parts)
    if production.repeats and isinstance(head := parts[0], Node):
        around = repetition_production(production)
        item = node_of(around, parts[1:]) if around else parts[1]
        node.children = appended(head, production, item, node.state, FRAGILE)
    return node
