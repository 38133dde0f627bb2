"""What recovery works out once about a language."""

from __future__ import annotations

from itertools import pairwise

from errok_parser.definition import Definition
from errok_parser.machine import Machine
from errok_parser.recovery.pairing import Pairing
from errok_parser.recovery.phrases import Phrases
from errok_parser.rules import ERROR, INVALID
from errok_parser.tables.table import Tables
from errok_parser.vocabulary import Vocabulary

MAX_UNPAIRED = 8


class Knowledge:
    def __init__(
        self, definition: Definition, tables: Tables, machine: Machine, vocabulary: Vocabulary
    ) -> None:
        self.definition = definition
        self.tables = tables
        self.machine = machine
        self.vocabulary = vocabulary
        self.spellings = vocabulary.spellings | dict.fromkeys(vocabulary.line_breaks, "\n")
        self.hints = set(definition.repair_hints)
        self.closers_of: dict[int, set[int]] = {}
        self.middles_of: dict[int, set[int]] = {}
        pairs = (*definition.brackets, *Pairing(definition, self.spellings).brackets())
        self.phrases = Phrases(definition.rules, tables, pairs)
        for opener, closer, middles in pairs:
            self.closers_of.setdefault(opener, set()).add(closer)
            self.middles_of.setdefault(opener, set()).update(middles)
        self.closers = {bracket.closer for bracket in pairs}
        self.middles = {middle for bracket in pairs for middle in bracket.middles}
        # Nobody has said that the others line up with their opener, so they may stand deeper.
        self.aligned = self.closers.union(*(bracket.middles for bracket in definition.brackets))
        self.tags = self._tags()
        self.brackets = self.closers | set(self.closers_of)
        self._shapes = {(p.lhs, p.rhs) for p in definition.rules.productions}
        self._plain_lists = {
            lhs for lhs, rhs in self._shapes if rhs[:1] == (lhs,) and (lhs, rhs[1:]) in self._shapes
        }
        self.separators = self._separators()
        self.values = self._values()
        self.keywords = {t for t, text in self.spellings.items() if text[-1].isalpha()}
        self.line_starters = self.brackets | self.middles
        self.unbalanced = self._unbalanced()
        self.has_blocks = self._has_blocks()
        self._between_items: dict[int, bool] = {}

    def is_between_items(self, state: int) -> bool:
        """Whether the parser may be between two items of a list, where a new line is natural."""
        if state not in self._between_items:
            items = self.tables.kernels[state]
            self._between_items[state] = any(self._awaits_item(*item) for item in items)
        return self._between_items[state]

    def _awaits_item(self, number: int, dot: int) -> bool:
        _, lhs, rhs, *_ = self.definition.rules.productions[number]
        if self._is_before_star(lhs, rhs, dot):
            return True
        if dot == len(rhs) or (rhs[0] == lhs) == (rhs[-1] == lhs):
            return False
        if rhs[0] == lhs:
            return dot == 1 or (dot == 2 and self._separates(rhs[1]))
        return dot == len(rhs) - 1

    def _separates(self, symbol: int) -> bool:
        return any(s == symbol or (symbol, (s,)) in self._shapes for s in self.separators)

    def _is_before_star(self, lhs: int, rhs: tuple[int, ...], dot: int) -> bool:
        """An `a*` is made `a+` or nothing, so no empty list precedes its first item."""
        if dot == len(rhs) or (lhs, rhs[:dot] + rhs[dot + 1 :]) not in self._shapes:
            return False
        return rhs[dot] in self._plain_lists

    def as_bracket(self, previous: int, symbol: int) -> int:
        """The symbol, or one that is no bracket if it only says what `previous` closes."""
        return ERROR if (previous, symbol) in self.tags else symbol

    def _tags(self) -> set[tuple[int, int]]:
        """The closers that repeat their opener, as `end if` does."""
        return {
            (closer, opener)
            for _, _, rhs, *_ in self.definition.rules.productions
            for place, (closer, opener) in enumerate(pairwise(rhs))
            if closer in self.closers_of.get(opener, ()) and closer not in rhs[place + 1 :]
        }

    def _values(self) -> set[int]:
        """The terminals that carry meaning, which no repair can know: names, numbers, `true`."""
        rules = self.definition.rules
        unspelled = set(range(INVALID + 1, rules.terminal_count)) - set(self.spellings)
        singles = [(p.lhs, p.rhs[0]) for p in rules.productions if len(p.rhs) == 1]
        valued = {lhs for lhs, symbol in singles if symbol in unspelled}
        peers = {t for lhs, t in singles if lhs in valued and t in self.spellings}
        # A mark that ends other things is punctuation, though it may be an empty statement too.
        long = (p.rhs for p in rules.productions if len(p.rhs) > 1)
        endings = {rhs[-1] for rhs in long if rhs[-2] not in self.spellings}
        marks = {t for t in peers if not self.spellings[t].isalpha()}
        return unspelled | peers - (marks & endings.union(self.separators, self.brackets))

    def _has_blocks(self) -> bool:
        """Whether any bracket holds more than a fixed row of tokens, so that layout can tell."""
        rules = self.definition.rules
        return any(
            symbol in self.closers_of
            and any(s >= rules.terminal_count for s in p.rhs[place + 1 :][:4])
            for p in rules.productions
            for place, symbol in enumerate(p.rhs)
        ) or bool(self.unbalanced)

    def _separators(self) -> list[int]:
        """The terminals between the items of lists, however the lists are written."""
        rules = self.definition.rules
        found = set()
        for _, lhs, rhs, *_ in rules.productions:
            if len(rhs) >= 3 and rhs[0] == lhs and (lhs, rhs[2:]) in self._shapes:
                found.add(rhs[1])
            elif len(rhs) >= 3 and rhs[-1] == lhs != rhs[-3] and (lhs, rhs[:-2]) in self._shapes:
                found.add(rhs[-2])
        found |= {p.rhs[1] for p in rules.productions if p.repeats and len(p.rhs) >= 3}
        for symbol in list(found):  # a rule such as `separator: ',' | ';'`
            found |= {p.rhs[0] for p in rules.productions if p.lhs == symbol and len(p.rhs) == 1}
        return sorted(found & set(self.spellings) - self.brackets)

    def _unbalanced(self) -> set[int]:
        """The nonterminals that may hold half of a pair of brackets, as a function's body does."""
        rules = self.definition.rules
        # The brackets that each symbol leaves unpaired, or None if that varies.
        unpaired: dict[int, tuple[int, ...] | None] = {
            t: (t,) if t in self.brackets else () for t in range(rules.terminal_count)
        }
        changed = True
        while changed:
            changed = False
            for _, lhs, rhs, *_ in rules.productions:
                if all(symbol in unpaired for symbol in rhs):
                    counted = map(self.as_bracket, (ERROR, *rhs), rhs) if self.tags else rhs
                    left = self._unpaired([unpaired[symbol] for symbol in counted])
                    left = left if unpaired.get(lhs, left) == left else None
                    changed |= lhs not in unpaired or unpaired[lhs] != left
                    unpaired[lhs] = left
        return {s for s, left in unpaired.items() if s >= rules.terminal_count and left != ()}

    def _unpaired(self, parts: list[tuple[int, ...] | None]) -> tuple[int, ...] | None:
        left: list[int] = []
        for part in parts:
            if part is None or len(left) > MAX_UNPAIRED:
                return None
            for bracket in part:
                if left and bracket in self.closers_of.get(left[-1], ()):
                    left.pop()
                else:
                    left.append(bracket)
        return tuple(left)
