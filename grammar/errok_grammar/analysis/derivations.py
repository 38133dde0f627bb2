"""A partial parse tree around a conflict's dot, kept flat so that nothing walks it by recursion."""

from __future__ import annotations

from collections import deque
from collections.abc import Sequence
from typing import Literal, NamedTuple

from errok_grammar.analysis.spelling import DOT, Spelling, shortened
from errok_parser.rules import Production


class Step(NamedTuple):
    """An `open` with its `close` is a node. One that holds nothing stands for an empty symbol."""

    kind: Literal["open", "close", "symbol", "dot"]
    symbol: int = 0


Derivation = tuple[Step, ...]
_CLOSE = Step("close")


class Sapling:
    """A derivation that grows outwards from one item, and downwards to the right of the dot."""

    def __init__(self, production: Production, dot: int) -> None:
        self._steps = deque([Step("dot")])
        self._pending: deque[Step] = deque()
        self._surround(production, dot, dot)

    def _surround(self, production: Production, before: int, after: int) -> None:
        self._steps.extendleft(Step("symbol", s) for s in reversed(production.rhs[:before]))
        self._steps.appendleft(Step("open", production.lhs))
        self._pending += (Step("symbol", s) for s in production.rhs[after:])
        self._pending.append(_CLOSE)

    def climb(self, parent: Production, dot: int) -> None:
        """Make the whole a child of `parent`, at that place."""
        self._surround(parent, dot, dot + 1)

    def upcoming(self) -> int | None:
        """The first symbol after the dot that is neither kept nor expanded yet."""
        while self._pending and self._pending[0] == _CLOSE:
            self._steps.append(self._pending.popleft())
        return self._pending[0].symbol if self._pending else None

    def keep(self) -> None:
        self.upcoming()
        self._steps.append(self._pending.popleft())

    def expand(self, rhs: Sequence[int]) -> None:
        self.upcoming()
        self._steps.append(Step("open", self._pending.popleft().symbol))
        self._pending.appendleft(_CLOSE)
        self._pending.extendleft(Step("symbol", symbol) for symbol in reversed(rhs))

    def grown(self) -> Derivation:
        return (*self._steps, *self._pending)


def sentence_text(derivation: Derivation, spelling: Spelling) -> str:
    leaves = (step for step in derivation if step.kind in ("symbol", "dot"))
    return shortened([DOT if s.kind == "dot" else spelling.word(s.symbol) for s in leaves])


def tree_text(derivation: Derivation, spelling: Spelling) -> str:
    """As `[sum: [product: a * b •] + c]`, less inner nodes that only wrap another."""
    closes, opened = {}, []
    for index, step in enumerate(derivation):
        if step.kind == "open":
            opened.append(index)
        elif step.kind == "close":
            closes[opened.pop()] = index
    wrappers = {i for i, end in closes.items() if i and closes.get(i + 1) == end - 1}
    # The wrapper next to the dot's own node is often all that tells two readings apart.
    dot = derivation.index(Step("dot"))
    wrappers.discard(max(i for i, end in closes.items() if i < dot < end) - 1)
    skipped = wrappers | {closes[index] for index in wrappers}
    words: list[str] = []
    for index, step in enumerate(derivation):
        if index in skipped:
            continue
        if step.kind == "close":
            words[-1] += "]"
        elif step.kind == "open":
            words.append(f"[{spelling.word(step.symbol)}:")
        else:
            words.append(DOT if step.kind == "dot" else spelling.word(step.symbol))
    return shortened(words)
