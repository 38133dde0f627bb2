"""Symbols and productions in their author's terms: as they are spelled, and where they stand."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from errok_grammar.bnf import Bnf
from errok_grammar.model import Action, Grammar, spelled, symbols_of
from errok_parser.diagnostics import Span
from errok_parser.rules import END

DOT = "•"
_LISTED = 4
_LONGEST_SENTENCE = 60


class Spelling:
    def __init__(self, grammar: Grammar, bnf: Bnf) -> None:
        self._bnf = bnf
        # A token goes by its alias if that is how the rules first mention it.
        self.names = list(bnf.rules.names)
        if any(symbol.alias for symbol in grammar.symbols.values()):
            for rule in reversed(grammar.rules):
                for alternative in reversed(rule.alternatives):
                    for mention in symbols_of(alternative):
                        if (symbol := bnf.numbers.get(mention.name.text, END)) != END:
                            self.names[symbol] = mention.name.text
        self._words = list(self.names)
        for symbol, item in bnf.generated.items():
            self._words[symbol] = spelled(item)
            if not isinstance(item, Action):
                self.names[symbol] = self._words[symbol]

    def word(self, symbol: int) -> str:
        """As in `names`, but a mid-rule action is `{...}` and not a number."""
        return self._words[symbol]

    def sentence(self, symbols: Iterable[int]) -> str:
        return shortened([self._words[symbol] for symbol in symbols])

    def listing(self, symbols: Sequence[int]) -> str:
        """A few symbols in backticks, and how many more there are."""
        words = [f"`{self._words[symbol]}`" for symbol in symbols[: _LISTED + 1]]
        if len(symbols) > _LISTED + 1:
            words[_LISTED] = f"{len(symbols) - _LISTED} more"
        return f"{', '.join(words[:-1])} and {words[-1]}" if len(words) > 1 else words[0]

    def item(self, production: int, dot: int | None = None) -> str:
        rule = self._bnf.rules.productions[production]
        # Each state of a very long production is described, so look only at what can be shown.
        middle = len(rule.rhs) if dot is None else dot
        start = max(0, middle - _LONGEST_SENTENCE - 1)
        shown = rule.rhs[start : middle + _LONGEST_SENTENCE + 1]
        words = [self._words[symbol] for symbol in shown] or ["%empty"]
        if dot is not None:
            words.insert(dot - start if shown else 1, DOT)
        return f"{self._words[rule.lhs]}: {shortened(words)}"


def shortened(words: list[str]) -> str:
    """The words with spaces between. Of very many, those around the dot, or else the last."""
    if len(words) > _LONGEST_SENTENCE:
        middle = next((i for i, word in enumerate(words) if word.startswith(DOT)), len(words))
        start = max(0, min(middle - _LONGEST_SENTENCE // 2, len(words) - _LONGEST_SENTENCE))
        end = start + _LONGEST_SENTENCE
        words = ["..."] * (start > 0) + words[start:end] + ["..."] * (end < len(words))
    return " ".join(words)


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def place_of(bnf: Bnf, production: int) -> Span:
    """A production's symbols, without its action. For `$accept`, the name of the start rule."""
    origin = bnf.origins.get(production)
    if origin is None:
        rhs, productions = bnf.rules.productions[production].rhs, bnf.rules.productions
        owners = (o for number, o in bnf.origins.items() if productions[number].lhs in rhs)
        return next((owner.rule.name.span for owner in owners), Span(0, 0))
    if bnf.rules.productions[production].lhs in bnf.generated:
        return origin.span
    if not origin.items:
        return origin.alternative.empty or origin.span
    return Span(min(s.start for s in origin.items), max(s.end for s in origin.items))
