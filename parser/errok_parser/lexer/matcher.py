"""Runs DFAs on one text: the longest match, and how far the search for it looked."""

from __future__ import annotations

import re

from errok_parser.lexer.dfa import CONDITIONAL, NO_MATCH, Dfa, State

# A pattern's number or NO_MATCH, where the match ends, and the end of what was looked at. The end
# of the text counts as one more character.
Match = tuple[int, int, int]

# Looking this far past a match, token after token, would take quadratic time. From then on
# outcomes are remembered at checkpoints, after Reps, "Maximal-munch tokenization in linear time".
LONG_OVERSHOOT = 256
CHECKPOINT = 32

_LONE_CARRIAGE_RETURN = re.compile(r"\r(?!\n)")


def with_line_feeds(text: str) -> str:
    """The text at the same offsets, with every line ending in LF."""
    return _LONE_CARRIAGE_RETURN.sub("\n", text) if "\r" in text else text


class Matcher:
    def __init__(self, text: str) -> None:
        self.text = with_line_feeds(text)
        self._overshot = range(0)
        # The state is kept in the value, so that its id stays its own.
        self._outcomes: dict[tuple[int, int], tuple[Match, State]] = {}

    def longest(self, dfa: Dfa, start: int) -> Match:
        """The lexer's inner loop, and so dense."""
        if self._overshot and start in self._overshot:
            return self._longest_remembering(dfa, start)
        text = self.text
        state = dfa.start
        number, end, at = NO_MATCH, start, start
        undecided: tuple[tuple[State, int, int], ...] = ()
        try:
            while True:
                target = state[text[at]]
                at += 1
                if target is None:
                    break
                state = target
                entered = at
                if state.run:
                    at = state.run(text, at).end()
                if state.accept >= 0:
                    number, end, undecided = state.accept, at, ()
                elif state.accept == CONDITIONAL:
                    if len(undecided) > CHECKPOINT:
                        return self._longest_remembering(dfa, start)
                    undecided += ((state, entered, at),)
                if state.final:
                    break
        except IndexError:
            at += 1
        if undecided:
            number, end, at = self._decide(undecided, (number, end, at))
        if at - (start if dfa.shortest else end) > LONG_OVERSHOOT:
            self._overshot = range(start, at)
        return number, end, at

    def _decide(self, undecided: tuple[tuple[State, int, int], ...], otherwise: Match) -> Match:
        looked = otherwise[2]
        for state, first, last in reversed(undecided):
            for end in range(last, first - 1, -1):
                number, seen = self._accepted(state, end)
                looked = max(looked, seen)
                if number != NO_MATCH:
                    return number, end, looked
        return otherwise[0], otherwise[1], looked

    def _accepted(self, state: State, end: int) -> tuple[int, int]:
        """The best pattern that ends in this state and whose lookahead holds."""
        looked = end
        for number in state.accepts:
            lookahead = state.dfa.lookahead_of(number)
            if lookahead is None:
                return number, looked
            holds = bool(lookahead.start.accepts)
            if not holds:
                found, _, seen = self.longest(lookahead, end)
                holds, looked = found != NO_MATCH, max(looked, seen)
            if holds != state.dfa.patterns[number].negative:
                return number, looked
        return NO_MATCH, looked

    def _longest_remembering(self, dfa: Dfa, start: int) -> Match:
        text = self.text
        state: State | None = dfa.start
        number, end, at, looked = NO_MATCH, start, start, start
        passed: list[tuple[int, State]] = []
        while state is not None and not state.final:
            if at % CHECKPOINT == 0 and at > start:
                known = self._outcomes.get((at, id(state)))
                if known:
                    later_number, later_end, later_looked = known[0]
                    if later_number != NO_MATCH:
                        number, end = later_number, later_end
                    looked = max(looked, later_looked)
                    break
                passed.append((at, state))
            state = state[text[at]] if at < len(text) else None
            at += 1
            if state is not None:
                if state.run and state.accept != CONDITIONAL:
                    at = state.run(text, at, at + -at % CHECKPOINT).end()
                if state.accepts:
                    found, seen = self._accepted(state, at)
                    looked = max(looked, seen)
                    if found != NO_MATCH:
                        number, end = found, at
        looked = max(looked, at)
        for place, there in passed:
            outcome = (number if end > place else NO_MATCH, end, looked)
            self._outcomes[place, id(there)] = outcome, there
        return number, end, looked
