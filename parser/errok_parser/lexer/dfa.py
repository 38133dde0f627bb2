"""A DFA over several patterns, whose states are built when a text first leads to them."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

from errok_parser.lexer.charset import ALL_ASCII, CharSet, class_source
from errok_parser.lexer.pattern import Choice, Expression, Loop, Pattern, Series

NO_MATCH = -1
CONDITIONAL = -2  # the best pattern that ends here has a lookahead

# Past this many states the cache starts afresh, so a DFA that explodes costs time, not memory.
MAX_CACHED_STATES = 10_000
# That time is bounded too: the states that one parse builds may hold this many positions in all.
MAX_BUILT_SIZE = 3_000_000
_STATE_OVERHEAD = 10  # what a state itself costs, in positions
_size_left: ContextVar[float] = ContextVar("size_left", default=math.inf)

# `re` jumps to the end without reading, so a token that is all the rest of a text costs nothing.
_ALL_THE_REST = re.compile(".*", re.DOTALL).match


class Explosion(Exception):
    """Within `metered`, a text has led to too many states."""


@contextmanager
def metered() -> Iterator[None]:
    outer = _size_left.set(MAX_BUILT_SIZE)
    try:
        yield
    finally:
        _size_left.reset(outer)


class State(dict[str, "State | None"]):
    """Maps a character to the next state, or to None where no pattern can go on."""

    __slots__ = ("accept", "accepts", "dfa", "final", "loop_mask", "positions", "run")

    def __init__(self, dfa: Dfa, members: frozenset[int]) -> None:
        self.dfa = dfa
        self.accepts = sorted(~member for member in members if member < 0)
        self.accept = NO_MATCH
        if self.accepts:
            best = self.accepts[0]
            self.accept = CONDITIONAL if dfa.patterns[best].lookahead is not None else best
        done = dfa.shortest and self.accepts
        self.positions = () if done else tuple(member for member in members if member >= 0)
        self.final = not self.positions
        self.loop_mask = 0
        # Skips, with `re`, the characters that are known to lead back to this state.
        self.run: Callable[..., Any] | None = None

    def __missing__(self, char: str) -> State | None:
        target = self[char] = self.step(char)
        if (
            target is self
            and char < "\x80"
            and char != "\r"
            and not self.loop_mask >> ord(char) & 1
        ):
            alike = ALL_ASCII ^ 1 << ord("\r")
            for position in self.positions:
                mask = self.dfa.sets[position].mask
                alike &= mask if mask >> ord(char) & 1 else ~mask
            self.loop_mask |= alike
            universal = all(self.dfa.sets[position].is_universal for position in self.positions)
            if universal and self.accept >= 0:
                self.run = _ALL_THE_REST
            else:
                self.run = re.compile(class_source(self.loop_mask) + "*").match
        return target

    def step(self, char: str) -> State | None:
        dfa = self.dfa
        sets, follows = dfa.sets, dfa.follows
        members: set[int] = set()
        for position in self.positions:
            if char == "\r":
                members |= dfa.after_carriage_return(position)
            elif char in sets[position]:
                members |= follows[position]
        return dfa.state_of(frozenset(members)) if members else None


class Dfa:
    """Built on Glushkov's positions. In a set of them, `~n` says that pattern `n` ends here.

    The earlier pattern wins a tie. With `shortest`, matching stops at the first that ends.
    """

    def __init__(self, patterns: Sequence[Pattern], shortest: bool = False) -> None:
        self.patterns = patterns
        self.shortest = shortest
        self.sets: list[CharSet] = []
        self.follows: list[set[int]] = []
        self.owners: list[int] = []  # the pattern of each position
        self._states: dict[frozenset[int], State] = {}
        self._lookaheads: dict[int, Dfa] = {}
        self._markers = 0
        self._cached_size = 0
        first: set[int] = set()
        for number, pattern in enumerate(patterns):
            first |= self._add(pattern.body, {~number})
            self.owners += [number] * (len(self.sets) - len(self.owners))
        self.start = State(self, frozenset(first))

    def state_of(self, members: frozenset[int]) -> State:
        state = self._states.get(members)
        if state is None:
            size = len(members) + _STATE_OVERHEAD
            self._cached_size += size
            _size_left.set(left := _size_left.get() - size)
            is_full = len(self._states) >= MAX_CACHED_STATES or self._cached_size > MAX_BUILT_SIZE
            if is_full or left < 0:
                self._forget()
            if left < 0:
                raise Explosion
            state = self._states[members] = State(self, members)
        return state

    def _forget(self) -> None:
        for old in (self.start, *self._states.values()):
            old.clear()
        self._states.clear()
        self._cached_size = 0

    def after_carriage_return(self, position: int) -> set[int]:
        """CR LF matches wherever LF does. Matchers see no lone CR: they have made it an LF."""
        characters = self.sets[position]
        if "\n" in characters:
            return {position}
        return self.follows[position] if "\r" in characters and not characters.negated else set()

    def lookahead_of(self, number: int) -> Dfa | None:
        expression = self.patterns[number].lookahead
        if expression is not None and number not in self._lookaheads:
            self._lookaheads[number] = Dfa([Pattern(expression)], shortest=True)
        return self._lookaheads.get(number)

    def first_characters(self) -> re.Pattern[str]:
        """Matches at least every character that a match can begin with."""
        sets = [self.sets[position] for position in self.start.positions]
        mask = 0
        for characters in sets:
            mask |= characters.mask
        if mask >> ord("\n") & 1:
            mask |= 1 << ord("\r")
        if any(characters.passes_ascii for characters in sets):
            return re.compile(class_source(ALL_ASCII ^ mask, negated=True))
        return re.compile(class_source(mask))

    def _add(self, expression: Expression, after: set[int]) -> set[int]:
        """Number the positions of an expression that `after` follows; return those that begin."""
        if isinstance(expression, CharSet):
            self.sets.append(expression)
            self.follows.append(after)
            return {len(self.sets) - 1}
        if isinstance(expression, Series):
            return self._add_series(reversed(expression.parts), after)
        if isinstance(expression, Choice):
            return set().union(*(self._add(option, after) for option in expression.options))
        return self._add_loop(expression, after)

    def _add_series(self, backwards: Iterable[Expression], after: set[int]) -> set[int]:
        for part in backwards:
            after = self._add(part, after)
        return after

    def _add_loop(self, loop: Loop, after: set[int]) -> set[int]:
        if loop.most is not None:
            first = after
            for _ in range(loop.most - loop.least):
                first = self._add(loop.body, first) | after
            return self._add_series([loop.body] * loop.least, first)
        # What begins the body is known only afterwards, so a marker holds its place.
        added = len(self.sets)
        self._markers += 1
        marker = ~(len(self.patterns) + self._markers)
        first = self._add(loop.body, {marker})
        again = (first - {marker}) | after
        for position in range(added, len(self.sets)):
            if marker in self.follows[position]:
                self.follows[position] = (self.follows[position] - {marker}) | again
        if loop.least == 0 or marker in first:
            first = again
        return self._add_series([loop.body] * (loop.least - 1), first)
