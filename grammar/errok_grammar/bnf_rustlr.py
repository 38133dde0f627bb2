"""rustlr's expansion: a helper rule for every operator and group, and its own rule precedence.

Helpers are shared by their spelling, and numbered after the alternative that first uses them.
"""

from __future__ import annotations

from errok_grammar.bnf import UNLABELLED, Bnf, Expander, Slot, Variant
from errok_grammar.model import (
    Alternative,
    Grammar,
    Group,
    Repeat,
    SymbolItem,
    nested_items,
    spelled,
)
from errok_parser.diagnostics import Span
from errok_parser.rules import Precedence


class RustlrExpander(Expander):
    def __init__(self, grammar: Grammar) -> None:
        super().__init__(grammar)
        # Unlike the other tools, rustlr lets a nonterminal lend its precedence to a rule.
        self.levels = {
            self.numbers[symbol.name]: symbol.precedence
            for symbol in grammar.symbols.values()
            if symbol.precedence
        }
        self.deferred: list[tuple[int, Variant, Span, bool]] = []
        self.delays: list[tuple[int, int, int]] = []  # a production, and a range of its symbols

    def expand(self) -> Bnf:
        bnf = super().expand()
        for number, start, end in self.delays:
            self._delay(number, start, end)
        rules = bnf.rules._replace(names=tuple(self.names), productions=tuple(self.productions))
        return bnf._replace(rules=rules)

    def _delay(self, number: int, start: int, end: int) -> None:
        """`% A b c %` becomes one helper, with the alternatives of A, each followed by `b c`."""
        production, origin = self.productions[number], self.origins[number]
        first, *rest = self._slots_of(number)[start:end]
        if first.symbol < self.terminal_count:
            return
        span = Span(first.span.start, rest[-1].span.end)
        key = production.rhs[start:end]
        if key not in self.helpers:
            self.rule, self.alternative = origin.rule, origin.alternative
            inside = Alternative(span, origin.alternative.items[start:end], level=0)
            name = f"(% {' '.join(self.names[symbol] for symbol in key)} %)"
            self.helpers[key] = self._generate(name, Group(span, (inside,)))
            for copied in [each.number for each in self.productions if each.lhs == first.symbol]:
                slots = (*self._slots_of(copied), *rest)
                self._add(self.helpers[key], Variant(slots, (inside,)), span)
        slots_now = self._slots_of(number)
        slots_now[start:end] = [Slot(self.helpers[key], None, span)]
        rhs, labels, spans = zip(*slots_now, strict=True)
        self.productions[number] = production._replace(rhs=rhs, labels=labels)
        self.origins[number] = origin._replace(items=spans)

    def _slots_of(self, number: int) -> list[Slot]:
        production = self.productions[number]
        labels = production.labels or (None,) * len(production.rhs)
        return list(map(Slot, production.rhs, labels, self.origins[number].items))

    def _expand_alternative(self, lhs: int) -> None:
        self.slots: dict[int, Slot] = {}
        for item in self.alternative.items:
            for inner in reversed(nested_items(self.alternative._replace(items=(item,)))):
                if isinstance(inner, SymbolItem):
                    self.slots[id(inner)] = self._slot(inner)
                elif isinstance(inner, Group | Repeat):
                    self.slots[id(inner)] = self._helper_slot(inner)
        # The last range first, so that joining one leaves the others where they are.
        self.delays += [(len(self.productions), *each) for each in self.alternative.delays[::-1]]
        self._add(lhs, self._variant(self.alternative), self.alternative.span)
        for production in self.deferred:
            self._add(*production)
        self.deferred.clear()

    def _variant(self, alternative: Alternative) -> Variant:
        slots = (self.slots[id(item)] for item in alternative.items if id(item) in self.slots)
        return Variant(tuple(slots), (alternative,))

    def _helper_slot(self, item: Group | Repeat) -> Slot:
        label = item.label if isinstance(item, Group) else item.item.label
        symbol = self.helpers.get(spelled(item)) or self._new_helper(item)
        return Slot(symbol, label and label.text, item.span)

    def _new_helper(self, item: Group | Repeat) -> int:
        if isinstance(item, Group):
            return self._defer(item, [self._variant(inner) for inner in item.alternatives])
        element = self.slots[id(item.item)]._replace(label=None)
        if item.operator == "?":
            return self._defer(item, [Variant(), Variant((element,))])
        if not item.separator:
            first = Variant((element,)) if item.operator == "+" else Variant()
            return self._defer(item, [first], (element,))
        separator = self.slots[id(item.separator)]._replace(label=UNLABELLED)
        # Both productions of a separated list take the separator's precedence.
        lender = item.separator.name if isinstance(item.separator, SymbolItem) else None
        marks = Alternative(item.span, (), prec=lender)
        first = Variant((element,), (marks,))
        filled = self._defer(item._replace(operator="+"), [first], (separator, element))
        if item.operator == "+":
            return filled
        return self._defer(item, [Variant(), Variant((Slot(filled, None, item.span),))])

    def _defer(
        self, item: Group | Repeat, variants: list[Variant], step: tuple[Slot, ...] = ()
    ) -> int:
        """A new helper with these alternatives, and a left-recursive one if it is a list."""
        name = spelled(item)
        symbol = self.helpers[name] = self._generate(name, item)
        if step and not variants[0].sources:
            variants = [variants[0]._replace(sources=(Alternative(item.span, (), level=0),))]
        self.deferred += [(symbol, variant, item.span, False) for variant in variants]
        if step:
            marks = variants[0].sources if len(step) > 1 else ()
            longer = Variant((Slot(symbol, None, item.span), *step), marks)
            self.deferred.append((symbol, longer, item.span, True))
        return symbol

    def _precedence_of(
        self, rhs: tuple[int, ...], sources: tuple[Alternative, ...]
    ) -> Precedence | None:
        for source in sources:
            if source.level is not None:
                side = Precedence(abs(source.level), "left" if source.level > 0 else "right")
                return side if source.level else None
            if source.prec:
                return self.levels.get(self.numbers.get(source.prec.text, -1))
        levels = [self.levels[symbol] for symbol in rhs if symbol in self.levels]
        return max(levels, key=lambda precedence: precedence.level, default=None)
