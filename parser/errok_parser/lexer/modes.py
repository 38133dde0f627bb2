"""The lexer's modes, and the stack of them."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

from errok_parser.definition import Mode, TokenRule
from errok_parser.lexer.blocks import Block
from errok_parser.lexer.dfa import Dfa
from errok_parser.lexer.pattern import Pattern, literal_pattern, parse_pattern


def pattern_of(rule: TokenRule) -> Pattern:
    read = literal_pattern if rule.literal else parse_pattern
    return read(rule.source, rule.caseless)


class Lexicon:
    """One mode's token rules, in the order in which they win a tie."""

    def __init__(
        self, mode: Mode, token_rules: Sequence[TokenRule], others: Sequence[Lexicon] = ()
    ) -> None:
        """It shares the automata of any of `others` that has the same rules."""
        self.indexes = sorted(mode.token_rules, key=lambda n: (not token_rules[n].literal, n))
        self.rules = [token_rules[index] for index in self.indexes]
        self.skipped = mode.skipped
        self.moves = mode.moves
        self._twin: Lexicon | None = next((x for x in others if x.indexes == self.indexes), None)

    @cached_property
    def dfa(self) -> Dfa:
        return self._twin.dfa if self._twin else Dfa([pattern_of(rule) for rule in self.rules])

    @cached_property
    def blocks(self) -> list[Block | None]:
        if self._twin:
            return self._twin.blocks
        return [Block(rule, rule.delimited) if rule.delimited else None for rule in self.rules]

    @cached_property
    def outcomes(self) -> list[tuple[int, bool, Block | None, bool]]:
        """By pattern: its terminal, whether it is trivia, its block, whether it moves the mode."""
        return [
            (rule.symbol, rule.symbol in self.skipped, block, rule.symbol in self.moves)
            for rule, block in zip(self.rules, self.blocks, strict=True)
        ]


class ModeStack:
    """Equal stacks are one object, so `is` compares them."""

    __slots__ = ("_above", "_below", "_lexicons", "lexicon")

    def __init__(
        self, lexicons: Sequence[Lexicon], mode: int = -1, below: ModeStack | None = None
    ) -> None:
        self._lexicons = lexicons
        self._below = below  # None in the floor, which is no mode
        self._above: dict[int, ModeStack] = {}
        self.lexicon = lexicons[mode]

    def pushed(self, mode: int) -> ModeStack:
        if mode not in self._above:
            self._above[mode] = ModeStack(self._lexicons, mode, self)
        return self._above[mode]

    def after(self, symbol: int) -> ModeStack:
        move = self.lexicon.moves.get(symbol)
        if move is None or self._below is None:
            return self
        if move.kind == "pop":
            return self if self._below._below is None else self._below
        return (self if move.kind == "push" else self._below).pushed(move.mode)
