"""A parse as a table that people can read: the stack, the lookahead and the action of each step.

A classic strategy records its steps as it takes them. The resilient one has no hook in its loop:
its trace is read off the finished tree, so it shows the repairs that won and none that were tried.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Literal, NamedTuple

from errok_parser.lists import is_repetition
from errok_parser.rules import END, ERROR, Production
from errok_parser.tree import MISSING, UNCLOSED, UNOPENED, Element, Node, Token
from errok_parser.walk import tokens_of

if TYPE_CHECKING:
    from errok_parser.parser import Parser
    from errok_parser.result import Parse

Kind = Literal[
    "shift", "reduce", "accept", "report", "pop", "error", "discard", "insert", "note", "abort"
]

MAX_STEPS = 500_000
# Only the top of the stack is shown, so that a trace grows no faster than its input.
_STACK_WIDTH = 64
_STACK_DEPTH = 16  # more than fits in that width
_NAME_WIDTH = 40
_TEXT_WIDTH = 20

_WORDS = {
    "report": "syntax error",
    "pop": "pop {name}",
    "error": "shift {name}, go to {state}",
    "discard": "discard {name}",
    "insert": "insert {name}",
    "note": "{words}",
    "abort": "give up: {words}",
}
_FLAWS = {UNCLOSED: "end {} without its closer", UNOPENED: "begin {} without its opener"}


class Step(NamedTuple):
    """`stack` is as it stands before the action. `start` and `end` place the lookahead."""

    kind: Kind
    stack: str
    lookahead: str
    action: str
    start: int
    end: int

    @property
    def recovering(self) -> bool:
        return self.kind not in ("shift", "reduce", "accept")


def trace_parse(
    parser: Parser, text: str, recovery: str = "resilient", sync: int = 3
) -> tuple[Parse, list[Step]]:
    trace = Trace(parser)
    parse = parser.parse(text, recovery, sync, trace)
    if recovery == "resilient":
        _replay(parser, parse.root, trace)
    return parse, trace.steps


def spelled(production: Production, names: Sequence[str]) -> str:
    return f"{names[production.lhs]}: {' '.join(names[s] for s in production.rhs) or '%empty'}"


class Trace:
    """Each method takes the stack, and the lookahead with its offset, from before the step."""

    def __init__(self, parser: Parser) -> None:
        self.steps: list[Step] = []
        self._names = names = parser.definition.rules.names
        self._final = parser.tables.final
        accessing = parser.tables.accessing
        self._entries = [f"{_cut(names[s], _NAME_WIDTH)} {n}" for n, s in enumerate(accessing)]
        self._entries[0] = "0"
        self._stacks: dict[tuple[int, ...], str] = {}  # the same tops recur all through a parse
        self._reductions: dict[tuple[int, int], str] = {}  # by production and target

    def __bool__(self) -> bool:
        """Whether it has room for more steps."""
        return len(self.steps) <= MAX_STEPS

    def shift(self, states: list[int], token: Token, offset: int, target: int) -> None:
        if target == self._final:
            self._add("accept", states, token, offset, "accept")
        else:
            self._add("shift", states, token, offset, f"shift, go to {target}")

    def reduce(
        self, states: list[int], token: Token, offset: int, production: Production, target: int
    ) -> None:
        action = self._reductions.get((production.number, target))
        if action is None:
            action = f"reduce {spelled(production, self._names)}, go to {target}"
            self._reductions[production.number, target] = action
        self._add("reduce", states, token, offset, action)

    def recover(
        self,
        states: list[int],
        token: Token,
        offset: int,
        kind: Kind,
        symbol: int = ERROR,
        state: int = 0,
        words: str = "",
    ) -> None:
        action = _WORDS[kind].format(name=self._names[symbol], state=state, words=words)
        self._add(kind, states, token, offset, action)

    def _add(self, kind: Kind, states: list[int], token: Token, offset: int, action: str) -> None:
        if len(self.steps) >= MAX_STEPS:
            if not self:
                return
            kind, action = "note", f"the trace ends here, at its limit of {MAX_STEPS:,} steps"
        start, end = offset + token.pad, offset + token.width
        top = tuple(states[-_STACK_DEPTH:])
        stack = self._stacks.get(top) or self._stacks.setdefault(top, self._stack(top))
        self.steps.append(
            tuple.__new__(Step, (kind, stack, self._lookahead(token), action, start, end))
        )

    def _stack(self, states: tuple[int, ...]) -> str:
        shown: list[str] = []
        room = _STACK_WIDTH
        for state in reversed(states):
            entry = self._entries[state]
            room -= len(entry) + 2
            if room < 0 and shown and state:
                shown.append("...")
                break
            shown.append(entry)
        return "  ".join(reversed(shown))

    def _lookahead(self, token: Token) -> str:
        name, text = self._names[token.symbol], token.text
        if not text or text == name or text == name[1:-1]:
            return name
        return f"{name} {_cut(text, _TEXT_WIDTH)}"


def _cut(text: str, width: int) -> str:
    return text if len(text) <= width else f"{text[: width - 3]}..."


def _replay(parser: Parser, root: Node, trace: Trace) -> None:
    """Takes the steps that build this tree."""
    tables, names = parser.tables, parser.definition.rules.names
    states = [0]

    def after(state: int, symbol: int) -> int:
        target = tables.gotos[state].get(symbol) or tables.actions[state].get(symbol, 0)
        # Recovery may finish a rule by a shift that precedence took out of the table.
        return target if target > 0 else _entered_by(parser, symbol)

    upcoming = _lookaheads(root)
    lookahead = next(upcoming)
    for move in _moves(root):
        if not trace:
            return
        if isinstance(move, Production):
            depth = max(len(states) - len(move.rhs), 1)
            target = after(states[depth - 1], move.lhs)
            trace.reduce(states, *lookahead, move, target)
            states[depth:] = [target]
        elif isinstance(move, _Skipped):
            trace.recover(states, *lookahead, "discard", move.token.symbol)
            lookahead = next(upcoming, lookahead)
        else:
            target = after(states[-1], move.symbol)
            if isinstance(move, Node):
                trace.recover(states, *lookahead, "error", ERROR, target)
            elif move.flaw == MISSING:
                trace.recover(states, *lookahead, "insert", move.symbol)
                trace.shift(states, Token(move.symbol, ""), lookahead[1], target)
            else:
                if move.flaw in _FLAWS:
                    words = _FLAWS[move.flaw].format(names[move.symbol])
                    trace.recover(states, *lookahead, "note", words=words)
                trace.shift(states, *lookahead, tables.final if move.symbol == END else target)
                lookahead = next(upcoming, lookahead)
            states.append(target)


def _entered_by(parser: Parser, symbol: int) -> int:
    accessing = parser.tables.accessing
    return accessing.index(symbol, 1) if symbol in accessing[1:] else 0


class _Skipped(NamedTuple):
    token: Token


def _moves(root: Node) -> Iterator[Production | Element | _Skipped]:
    """In post-order: reductions, shifts of tokens and error nodes, and the tokens left out."""
    pending: list[Production | Element] = [*reversed(root.children)]
    while pending:
        item = pending.pop()
        if isinstance(item, Production):
            yield item
        elif isinstance(item, Token) or item.symbol == ERROR:
            if item.damaged:
                yield from (_Skipped(token) for token, _ in _lookaheads(item) if token is not item)
            yield item
        elif item.production.repeats:
            # A list reduces after each repetition, but not after the node that began it or a chunk.
            for index, child in reversed([*enumerate(item.children)]):
                if not child.rank and (index or item.rank):
                    pending.append(item.production)
                pending.append(child)
        else:
            if not is_repetition(item):
                pending.append(item.production)
            pending += reversed(item.children)


def _lookaheads(element: Element) -> Iterator[tuple[Token, int]]:
    """The tokens of the text, skipped ones too, each with the offset of its own trivia."""
    pending: list[tuple[Element, int, bool]] = [(element, 0, False)]
    while pending:
        element, offset, opened = pending.pop()
        if isinstance(element, Node):
            pending += [(token, at, False) for token, at in tokens_of(element, offset)][::-1]
        elif element.damaged and not opened:
            pending.append((element, offset, True))
            skipped = []
            for piece in element.trivia:
                if isinstance(piece, Node):
                    skipped.append((piece, offset, False))
                offset += piece.width
            pending += reversed(skipped)
        elif element.flaw != MISSING:
            yield element, offset
