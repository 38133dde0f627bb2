"""Recovery as in the Mini C teaching compiler: a declared one-token repair, or else panic mode.

That compiler has its repairs, and the states to pop to, written into its table by hand. Here the
grammar declares them (`%repair`, `%resume`) and the states are worked out.
"""

from __future__ import annotations

from collections import Counter
from functools import cached_property
from itertools import islice

from errok_parser.definition import RepairHint
from errok_parser.recovery.classic.strategy import GivingUp, Strategy
from errok_parser.rules import END, Production

# Of several repairs that fit, the one after which most of this many tokens parse is taken.
_WINDOW = 3


class Panic(Strategy):
    def recover(self) -> None:
        machine = self.machine
        repair = max(machine.definition.repair_hints, key=self._tokens_parsed_after, default=None)
        if repair is None or not self._tokens_parsed_after(repair):
            self.report()
            self._skip_past_resync_token()
            machine.pop_to(self.probe.topmost(self._resuming_states.__contains__) or 1)
            return
        self.report(repair)
        if repair.found is not None:
            machine.discard()
        if repair.wanted is not None:
            machine.insert(repair.wanted)

    def _tokens_parsed_after(self, repair: RepairHint) -> int:
        """Only the text's own tokens count, so a repair that fits is sure to make progress."""
        machine = self.machine
        if repair.found is not None and (repair.found != machine.token.symbol or not repair.found):
            return 0
        deleted = int(repair.found is not None)
        inserted = [] if repair.wanted is None else [repair.wanted]
        following = islice(machine.peek(_WINDOW + deleted), deleted, None)
        return max(self.probe.shifts([*inserted, *following]) - len(inserted), 0)

    def _skip_past_resync_token(self) -> None:
        """The offending token goes unseen: it neither opens a bracket nor ends the skipping."""
        machine = self.machine
        brackets, resync = machine.definition.brackets, machine.definition.resync
        if not resync:
            raise GivingUp("the grammar names no `%resync` token to skip to")
        openers = {bracket.opener: bracket.closer for bracket in brackets}
        unclosed: Counter[int] = Counter(dict.fromkeys(openers.values(), 0))
        if machine.token.symbol != END:
            machine.discard()
        while (terminal := machine.token.symbol) != END:
            machine.discard()
            if terminal in unclosed:
                unclosed[terminal] -= 1
            elif terminal in openers:
                unclosed[openers[terminal]] += 1
            if terminal in resync and all(count <= 0 for count in unclosed.values()):
                return
        raise GivingUp("it skips to the end of the input")

    @cached_property
    def _resuming_states(self) -> set[int]:
        """Those where a statement starts as the next of a list, not as the body of an `if`.

        Without `%resume`, a statement is whatever can end in a `%resync` token.
        """
        definition, tables = self.machine.definition, self.machine.tables
        productions = definition.rules.productions
        statements = set(definition.resume) or {
            p.lhs for p in productions if p.rhs and p.rhs[-1] in definition.resync
        }
        members = _list_members(productions, statements)
        listing = {
            state
            for state, kernel in enumerate(tables.kernels)
            for number, dot in kernel
            if (productions[number].lhs, tables.accessing[state]) in members
            and (dot == 1 or productions[number].rhs[0] == productions[number].lhs)
        }
        found: set[int] = set()
        for statement in statements:
            starts = [state for state, gotos in enumerate(tables.gotos) if statement in gotos]
            in_lists = [s for s in starts if not listing.isdisjoint(tables.gotos[s].values())]
            if in_lists or definition.resume:
                found.update(in_lists or starts)
        return found


def _list_members(productions: tuple[Production, ...], items: set[int]) -> set[tuple[int, int]]:
    """Pairs of a list and its element: one of `items`, or a rule that can be just one of them."""
    elements, count = set(items), 0
    while count < len(elements):
        count = len(elements)
        elements |= {p.lhs for p in productions if len(p.rhs) == 1 and p.rhs[0] in elements}
    members = set()
    for production in productions:
        if len(production.rhs) > 1 and production.lhs not in items:
            first, *_, last = production.rhs
            if first == production.lhs and last in elements:
                members.add((first, last))
            elif last == production.lhs and first in elements:
                members.add((last, first))
    return members
