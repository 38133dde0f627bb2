"""Writes terminals as the text that `errok parse` reads them from."""

from __future__ import annotations

from collections.abc import Iterable

from errok_grammar.analysis.machine import Machine
from errok_grammar.analysis.spelling import shortened
from errok_grammar.bnf import expand
from errok_grammar.compile.tokens import skipped_tokens, spellings_of, with_trivia
from errok_parser.definition import TokenRule
from errok_parser.lexer.pattern import parse_pattern, shortest_text
from errok_parser.rules import INVALID

_ODD_CHARACTERS = "?@$~^§"


class Inputs:
    def __init__(self, machine: Machine) -> None:
        self._names = machine.rules.names
        grammar = with_trivia(machine.grammar)
        bnf = expand(grammar)
        skipped = skipped_tokens(grammar, bnf)
        self._texts: dict[str, str] = {}  # by name, as `bnf` numbers its terminals differently
        for rule, _ in spellings_of(grammar, bnf):
            if rule.symbol not in skipped and (text := _text_of(rule)):
                self._texts.setdefault(bnf.rules.names[rule.symbol], text)
        taken = {text[0] for text in self._texts.values()}
        odd = next((char for char in _ODD_CHARACTERS if char not in taken), "¿")
        self._texts[self._names[INVALID]] = odd

    def can_write(self, terminal: int) -> bool:
        return self._names[terminal] in self._texts

    def written(self, terminals: Iterable[int]) -> str:
        """On one line, so a line break is `\\n`. A token with no known text goes by its name."""
        words = [self._texts.get(self._names[t], self._names[t]) for t in terminals]
        return "".join(c if c.isprintable() else repr(c)[1:-1] for c in shortened(words))


def _text_of(rule: TokenRule) -> str:
    if rule.delimited:
        return ""
    return rule.source if rule.literal else shortest_text(parse_pattern(rule.source).body)
