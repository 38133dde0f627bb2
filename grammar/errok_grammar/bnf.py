"""The model as numbered symbols and plain productions, each traced back to what its author wrote.

`?` and groups are multiplied into their alternative, and `x*` is read as `(x+)?`, so the parser
need not decide on an optional part before it has seen it. `x+` is one hidden list for the whole
grammar. A mid-rule action is a hidden empty rule, numbered before its alternative as in Bison.
"""

from __future__ import annotations

from itertools import product
from typing import NamedTuple

from errok_grammar.model import (
    Action,
    Alternative,
    Grammar,
    Group,
    Item,
    Name,
    Repeat,
    Rule,
    SymbolItem,
    nested_items,
    spelled,
    symbols_of,
)
from errok_parser.diagnostics import Span
from errok_parser.rules import END, ERROR, RESERVED_NAMES, Precedence, Production, Resolution, Rules

# Past this many productions for one alternative, its optional parts become helper rules.
MAX_VARIANTS = 64

# The label of a list's separator, which keeps the list's own label from reaching it.
UNLABELLED = ""

_RESOLUTIONS: dict[str, Resolution] = {"cup": "cup", "rustlr": "rustlr"}


class Origin(NamedTuple):
    """Where a production is written. A shared helper is placed at its first use."""

    rule: Rule
    alternative: Alternative  # of `rule`, never one inside a group
    span: Span  # the alternative, or the list, group or action that the production stands for
    items: tuple[Span, ...]  # one for each symbol on the right


class Bnf(NamedTuple):
    rules: Rules  # a generated symbol is named as written, `item+`, or else `$@1` for an action
    numbers: dict[str, int]  # by every spelling; an undefined name counts as a terminal
    origins: dict[int, Origin]  # by production; production 0 has none
    generated: dict[int, Item]  # by nonterminal: the list, group or action that it stands for


class Slot(NamedTuple):
    symbol: int
    label: str | None
    span: Span


class Variant(NamedTuple):
    """One way through an alternative's optional parts and groups."""

    slots: tuple[Slot, ...] = ()
    sources: tuple[Alternative, ...] = ()  # whose `%prec`, `%message` and the like apply

    def labelled(self, label: str | None) -> Variant:
        slots = (s._replace(label=label) if s.label is None else s for s in self.slots)
        return Variant(tuple(slots), self.sources)

    def without(self, label: str | None) -> Variant:
        slots = (s._replace(label=None) if s.label == label else s for s in self.slots)
        return Variant(tuple(slots), self.sources)

    def shape(self) -> tuple[object, ...]:
        marks = ((s.prec and s.prec.text, s.message, s.errok, s.clearin) for s in self.sources)
        return (*(slot[:2] for slot in self.slots), *(mark for mark in marks if any(mark)))


def expand(grammar: Grammar) -> Bnf:
    """Every rule is kept, whether useful or not. A rule for a token is left out."""
    if "rustlr" in (grammar.dialect, grammar.imported):
        from errok_grammar.bnf_rustlr import RustlrExpander

        return RustlrExpander(grammar).expand()
    return Expander(grammar).expand()


def _number_symbols(grammar: Grammar) -> tuple[list[str], int, dict[str, int]]:
    names = list(RESERVED_NAMES)
    names[ERROR] = grammar.error_token
    numbers = {grammar.error_token: ERROR}
    symbols = grammar.symbols.values()
    numbers |= {s.name: END for s in symbols if s.terminal and s.number == 0}

    def add(name: str) -> None:
        if name not in numbers:
            numbers[name] = len(names)
            names.append(name)

    for symbol in symbols:
        if symbol.terminal:
            add(symbol.name)
    for rule in grammar.rules:
        for alternative in rule.alternatives:
            for item in symbols_of(alternative):
                if item.name.text not in grammar.symbols:
                    add(item.name.text)
    terminal_count = len(names)
    add("$accept")
    for symbol in symbols:
        add(symbol.name)
    numbers |= {spelling: numbers[symbol.name] for spelling, symbol in grammar.symbols.items()}
    return names, terminal_count, numbers


class Expander:
    def __init__(self, grammar: Grammar) -> None:
        self.grammar = grammar
        self.names, self.terminal_count, self.numbers = _number_symbols(grammar)
        self.precedence = {
            self.numbers[symbol.name]: symbol.precedence
            for symbol in grammar.symbols.values()
            if symbol.terminal and symbol.precedence
        }
        switches = [d.kind for d in grammar.declarations if d.kind.endswith("default-prec")]
        self.default_prec = switches[-1:] != ["no-default-prec"]
        self.productions: list[Production] = []
        self.origins: dict[int, Origin] = {}
        self.generated: dict[int, Item] = {}
        self.helpers: dict[object, int] = {}
        self.action_count = 0

    def expand(self) -> Bnf:
        start = [self.numbers[name] for name in self.grammar.starts[:1] if name in self.numbers]
        self.productions.append(Production(0, self.terminal_count, (*start, END)))
        for rule in self.grammar.rules:
            lhs = self.numbers.get(rule.name.text, END)
            if lhs >= self.terminal_count:
                for alternative in rule.alternatives:
                    self.rule, self.alternative = rule, alternative
                    self._expand_alternative(lhs)
        names, productions = tuple(self.names), tuple(self.productions)
        resolution = _RESOLUTIONS.get(self.grammar.imported or self.grammar.dialect, "yacc")
        splits = self.grammar.table_type in ("ielr", "canonical-lr")
        rules = Rules(names, self.terminal_count, productions, self.precedence, resolution, splits)
        return Bnf(rules, self.numbers, self.origins, self.generated)

    def _expand_alternative(self, lhs: int) -> None:
        alternative = self.alternative
        items = alternative.items
        if items and isinstance(items[-1], Action):
            items = items[:-1]
        names = [item.name for item in items if isinstance(item, SymbolItem) and not item.label]
        if len(names) == len(items):
            self._add_plain(lhs, names)
            return
        alternative = alternative._replace(items=items)
        if any(isinstance(item, Group | Repeat) for item in items):
            # Inner items first, so that no item is expanded by recursion.
            self.expanded: dict[int, list[Variant]] = {}
            for item in reversed(nested_items(alternative)):
                self.expanded[id(item)] = self._variants(item)
            variants = self._sequence(alternative)
        else:
            slots = [self._slot(i) for i in alternative.items if isinstance(i, SymbolItem | Action)]
            variants = [Variant(tuple(slots), (alternative,))]
        for variant in variants:
            self._add(lhs, variant, alternative.span)

    def _add_plain(self, lhs: int, names: list[Name]) -> None:
        """A short cut past slots and variants for bare symbols, which most alternatives are."""
        own, number = self.alternative, len(self.productions)
        spellings, spans = zip(*names, strict=True) if names else ((), ())
        rhs = tuple(map(self.numbers.__getitem__, spellings))
        precedence = self._precedence_of(rhs, (own,))
        self.productions.append(
            Production(
                number, lhs, rhs, precedence, (), False, False, own.errok, own.clearin, own.message
            )
        )
        self.origins[number] = Origin(self.rule, own, own.span, spans)

    def _slot(self, item: SymbolItem | Action) -> Slot:
        label = item.label and item.label.text
        if isinstance(item, SymbolItem):
            return Slot(self.numbers[item.name.text], label, item.name.span)
        self.action_count += 1
        symbol = self._generate(f"$@{self.action_count}", item)
        effects = Alternative(item.span, (), errok=item.errok, clearin=item.clearin)
        self._add(symbol, Variant((), (effects,)), item.span)
        return Slot(symbol, label, item.span)

    def _variants(self, item: Item) -> list[Variant]:
        if isinstance(item, SymbolItem | Action):
            return [Variant((self._slot(item),))]
        if isinstance(item, Repeat):
            return self._repeat(item)
        variants = [v for inner in item.alternatives for v in self._sequence(inner)]
        if len(variants) > MAX_VARIANTS:
            variants = [self._helper(item, variants)]
        return [variant.labelled(item.label and item.label.text) for variant in variants]

    def _sequence(self, alternative: Alternative) -> list[Variant]:
        parts = [[Variant((), (alternative,))]]
        count = 1
        for item in alternative.items:
            choices = self.expanded[id(item)]
            if count * len(choices) > MAX_VARIANTS:
                choices = [self._helper(item, choices)]
            count *= len(choices)
            parts.append(choices)
        variants = (
            Variant(
                tuple(slot for part in chosen for slot in part.slots),
                tuple(source for part in chosen for source in part.sources),
            )
            for chosen in product(*parts)
        )
        return list({variant.shape(): variant for variant in variants}.values())

    def _repeat(self, item: Repeat) -> list[Variant]:
        variants = self.expanded[id(item.item)]
        # The label goes on the list, so that lists that differ only in their labels are one.
        label = item.item.label and item.item.label.text
        if item.operator != "?":
            variants = [self._list(item, [v.without(label) for v in variants]).labelled(label)]
        return variants if item.operator == "+" else [Variant(), *variants]

    def _list(self, item: Repeat, variants: list[Variant]) -> Variant:
        element, separator = self._only(item.item, variants), Variant()
        if item.separator:
            separators = self.expanded[id(item.separator)]
            separator = self._only(item.separator, separators).labelled(UNLABELLED)
        key = ("list", element.shape(), separator.shape())
        is_new = key not in self.helpers
        if is_new:
            self.helpers[key] = self._generate(spelled(item._replace(operator="+")), item)
        head = Slot(self.helpers[key], None, item.span)
        if is_new:
            self._add(head.symbol, element, item.span)
            step = Variant((head, *separator.slots, *element.slots), element.sources)
            self._add(head.symbol, step, item.span, repeats=True)
        return Variant((head,))

    def _only(self, item: Item, variants: list[Variant]) -> Variant:
        """A list has one production that adds to it, so its parts can offer no choice."""
        is_plain = len(variants) == 1 and variants[0].slots
        return variants[0] if is_plain else self._helper(item, variants)

    def _helper(self, item: Item, variants: list[Variant]) -> Variant:
        """A hidden rule with these alternatives, shared with any other that has the same."""
        span = item.name.span if isinstance(item, SymbolItem) else item.span
        key = tuple(variant.shape() for variant in variants)
        if key not in self.helpers:
            self.helpers[key] = self._generate(spelled(item), item)
            for variant in variants:
                self._add(self.helpers[key], variant, span)
        return Variant((Slot(self.helpers[key], None, span),))

    def _generate(self, name: str, item: Item) -> int:
        self.names.append(name)
        self.generated[len(self.names) - 1] = item
        return len(self.names) - 1

    def _add(self, lhs: int, variant: Variant, span: Span, repeats: bool = False) -> None:
        rhs, labels, spans = zip(*variant.slots, strict=True) if variant.slots else ((), (), ())
        sources = variant.sources
        number = len(self.productions)
        self.productions.append(
            Production(
                number,
                lhs,
                rhs,
                self._precedence_of(rhs, sources),
                labels if labels.count(None) < len(labels) else (),
                hidden=lhs in self.generated,
                repeats=repeats,
                errok=any(source.errok for source in sources),
                clearin=any(source.clearin for source in sources),
                message=next((source.message for source in sources[::-1] if source.message), ""),
            )
        )
        self.origins[number] = Origin(self.rule, self.alternative, span, spans)

    def _precedence_of(
        self, rhs: tuple[int, ...], sources: tuple[Alternative, ...]
    ) -> Precedence | None:
        for source in reversed(sources):
            if source.prec:
                return self.precedence.get(self.numbers.get(source.prec.text, -1))
        terminals = [symbol for symbol in rhs if symbol < self.terminal_count]
        return self.precedence.get(terminals[-1]) if terminals and self.default_prec else None
