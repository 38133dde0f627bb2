"""Finds token rules that can never make a token, by exploring each mode's whole DFA."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from typing import Literal

from errok_parser.definition import Definition
from errok_parser.lexer.charset import ALL_ASCII, CharSet
from errok_parser.lexer.dfa import MAX_CACHED_STATES, Dfa, State
from errok_parser.lexer.modes import Lexicon

MAX_STATES = MAX_CACHED_STATES - 1000
MAX_STEPS = 3_000_000  # positions tried

# A letter of each case, a digit, a space and a symbol: between them, every category.
_BEYOND_ASCII = "\u00e9\u00c9\u0663\u2003\u2603"

Fault = Literal["empty", "shadowed", "explosive"]
Finding = tuple[int, Fault, int | None]  # a token rule, its fault, and the rule that shadows it


def audit(definition: Definition) -> list[Finding]:
    winners: set[int] = set()
    beaten_by: dict[int, int] = {}
    listed: set[int] = set()
    for mode in definition.modes:
        lexicon = Lexicon(mode, definition.token_rules)
        listed.update(lexicon.indexes)
        dfa = lexicon.dfa
        states, complete = _explore(dfa)
        if not complete:
            return [(lexicon.indexes[_busiest_pattern(dfa, states)], "explosive", None)]
        for state in states:
            best: int | None = None
            for number in state.accepts:
                index = lexicon.indexes[number]
                if best is not None:
                    beaten_by.setdefault(index, best)
                    continue
                winners.add(index)
                if dfa.patterns[number].lookahead is None:
                    best = index
    return [
        (index, "shadowed", beaten_by[index]) if index in beaten_by else (index, "empty", None)
        for index in sorted(listed - winners)
    ]


def _explore(dfa: Dfa) -> tuple[list[State], bool]:
    """The states that some text leads to, and whether those are all."""
    states = [dfa.start]
    seen: set[int] = set()
    steps = 0
    for state in states:
        for char in _samples({dfa.sets[position] for position in state.positions}):
            target = state.step(char)
            steps += len(state.positions)
            if target is not None and id(target) not in seen:
                seen.add(id(target))
                states.append(target)
            if len(states) > MAX_STATES or steps > MAX_STEPS:
                return states[1:], False
    return states[1:], True


def _samples(sets: Iterable[CharSet]) -> list[str]:
    """A character from each group that these sets treat alike."""
    groups = [ALL_ASCII ^ 1 << ord("\r"), 1 << ord("\r")]
    beyond: set[str] = set()
    for characters in sets:
        mask = characters.mask
        groups = [part for group in groups for part in (group & mask, group & ~mask) if part]
        if characters.passes_ascii:
            beyond.update(_BEYOND_ASCII)
            edges = (code for low, high in characters.ranges for code in (low, high + 1))
            beyond.update(chr(code) for code in edges if 127 < code <= 0x10FFFF)
    return [chr(group.bit_length() - 1) for group in groups] + sorted(beyond)


def _busiest_pattern(dfa: Dfa, states: list[State]) -> int:
    owners = Counter(
        dfa.owners[position] for state in states[-200:] for position in state.positions
    )
    return owners.most_common(1)[0][0] if owners else 0
