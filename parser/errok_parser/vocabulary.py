"""The words in which messages speak of a language's symbols."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from functools import cached_property

from errok_parser.definition import Definition, TokenRule
from errok_parser.lexer.pattern import parse_pattern, shortest_text
from errok_parser.rules import END, ERROR
from errok_parser.tables.bitsets import members
from errok_parser.tables.table import Tables

MAX_LISTED = 4
MAX_QUOTED = 30


def quoted(text: str) -> str:
    line = text.splitlines()[0] if text else ""
    shown = line[:MAX_QUOTED]
    return f"`{shown}`" if shown == text else f"`{shown.rstrip()}…`"


def either(words: Sequence[str]) -> str:
    """A word that is a choice itself gives up its own `or`."""
    return _listed([*(word.replace(" or ", ", ") for word in words[:-1]), words[-1]], " or ")


def all_of(words: Sequence[str]) -> str:
    return _listed(words, " and ")


def _listed(words: Sequence[str], last_joint: str) -> str:
    return last_joint.join([", ".join(words[:-1]), words[-1]]) if len(words) > 1 else words[0]


def _is_line_break(rule: TokenRule) -> bool:
    if rule.literal:
        return rule.source in ("\n", "\r\n")
    return "\\n" in rule.source and shortest_text(parse_pattern(rule.source).body) in ("\n", "\r")


class Vocabulary:
    def __init__(self, definition: Definition, tables: Tables) -> None:
        self._definition = definition
        self._tables = tables

    @cached_property
    def spellings(self) -> dict[int, str]:
        """The text of each terminal that a literal spells."""
        rules = self._definition.token_rules
        return {r.symbol: r.source for r in reversed(rules) if r.literal and not r.delimited}

    @cached_property
    def line_breaks(self) -> set[int]:
        """The terminals that a rule can hold and that are at least a line break."""
        used = {s for production in self._definition.rules.productions for s in production.rhs}
        return {
            rule.symbol
            for rule in self._definition.token_rules
            if rule.symbol in used and not rule.delimited and _is_line_break(rule)
        }

    def describe(self, symbol: int) -> str:
        if symbol in self._definition.descriptions:
            return self._definition.descriptions[symbol]
        if symbol == END:
            return "the end of the file"
        if symbol in self.line_breaks:
            return "a line break"
        spelling = self.spellings.get(symbol)
        return self._definition.rules.names[symbol] if spelling is None else quoted(spelling)

    def noun(self, symbol: int) -> str | None:
        """What the author calls a symbol, without its article."""
        article, _, rest = self._definition.descriptions.get(symbol, "").partition(" ")
        return rest if article in ("a", "an", "the") and rest else None

    def expectation(self, state: int, terminals: Collection[int]) -> list[str]:
        """Few words for many terminals: a described rule stands for all that may begin it. If that
        leaves too many, so does any rule that the parser waits for, by its name."""
        descriptions, gotos = self._definition.descriptions, self._tables.gotos[state]
        described = [symbol for symbol in gotos if symbol in descriptions]
        words = self._covering(terminals, described)
        if len(words) > MAX_LISTED and not described:
            return self._covering(terminals, [symbol for symbol in gotos if symbol in self._wholes])
        return words

    @cached_property
    def _wholes(self) -> set[int]:
        """The rules that the author has named, and that are one thing: no list, never empty."""
        productions = self._definition.rules.productions
        vague = {p.lhs for p in productions if p.hidden or not p.rhs}
        lists = {p.lhs for p in productions if p.rhs and p.rhs[0] in vague and len(p.rhs) == 1}
        return {production.lhs for production in productions} - vague - lists

    def _covering(self, terminals: Collection[int], rules: list[int]) -> list[str]:
        left = set(terminals)
        firsts = self._firsts
        fitting = [symbol for symbol in rules if firsts[symbol] <= left]
        symbols = []
        for symbol in sorted(fitting, key=lambda symbol: (-len(firsts[symbol]), symbol)):
            if firsts[symbol] & left:
                symbols.append(symbol)
                left -= firsts[symbol]
        symbols += sorted(left, key=lambda terminal: (terminal == END, terminal))
        return list(dict.fromkeys(map(self.describe, symbols)))

    @cached_property
    def _firsts(self) -> list[set[int]]:
        from errok_parser.tables.sets import Sets

        return [set(members(bits)) - {ERROR} for bits in Sets(self._definition.rules).first]
