"""Finds the brackets that a grammar's rules show, though its author has not declared them.

A pair is two words around a list, as `begin` and `end` are, or two marks that mirror each other, as
`{%` and `%}` do. Each closer must have one opener in its production, and an opener should not stand
without it, so that counting tokens gives the nesting. Declared brackets are left as they are.
"""

from __future__ import annotations

from collections import defaultdict
from itertools import chain, pairwise

from errok_parser.definition import Bracket, Definition
from errok_parser.rules import ERROR, Production, Rules

Symbols = tuple[int, ...]

_MIRROR = str.maketrans("([{<", ")]}>")


class Pairing:
    def __init__(self, definition: Definition, spellings: dict[int, str]) -> None:
        self._spellings = spellings
        self._declared = {t for b in definition.brackets for t in (b.opener, b.closer, *b.middles)}
        self._words = {t for t, text in spellings.items() if text.lstrip("#%@$\\")[:1].isalpha()}
        self._words -= self._declared
        self._bodies = _bodies(definition.rules)
        self._alternatives: dict[int, list[Production]] = defaultdict(list)
        self._holding: dict[int, list[Production]] = defaultdict(list)
        for production in definition.rules.productions:
            if ERROR not in production.rhs:
                self._alternatives[production.lhs].append(production)
                for symbol in set(production.rhs):
                    self._holding[symbol].append(production)

    def brackets(self) -> list[Bracket]:
        found = self._mirrored()
        taken: set[int] = set()
        # In `if a then b end`, the last word has the best claim to the first.
        for closer in sorted(sorted(self._words), key=self._most_after):
            pairs = self._closed_by(closer)
            own = {closer, *(pair.opener for pair in pairs)}
            if pairs and taken.isdisjoint(own):
                found += pairs
                taken |= own.union(*(pair.middles for pair in pairs))
        return found

    def _mirrored(self) -> list[Bracket]:
        free = {text: t for t, text in self._spellings.items() if t not in self._declared}
        pairs = [
            Bracket(opener, free[closing])
            for text, opener in free.items()
            if text[0] in "([{<" and (closing := text[::-1].translate(_MIRROR)) in free
        ]
        return [pair for pair in pairs if self._always_enclose(pair.opener, pair.closer)]

    def _always_enclose(self, opener: int, closer: int) -> bool:
        return all(
            p.rhs.count(opener) == p.rhs.count(closer) and p.rhs.index(opener) < p.rhs.index(closer)
            for p in self._holding[opener] + self._holding[closer]
        )

    def _closed_by(self, closer: int) -> list[Bracket]:
        """Nothing, unless this word is a closer wherever it stands."""
        heads = self._heads_of(closer)
        words = self._words.intersection(chain(*heads)) - {closer}
        faithful = {word for word in words if self._only_opens(word, closer)}
        if len(faithful & {head[0] for head in heads if head and head[-1] in self._bodies}) > 1:
            # Pascal's `case` has no `end` of its own in a record, and is an opener all the same.
            faithful |= {head[0] for head in heads if head and faithful.isdisjoint(head)} & words
        openers: set[int] = set()
        # `while a do b end` is opened by `do` if there is also a plain `do b end`.
        for choices in sorted(([w for w in head if w in faithful] for head in heads), key=len):
            if openers.isdisjoint(choices):
                openers.update(choices[:1])
        middles: dict[int, set[int]] = defaultdict(set)
        inside: set[int] = set()
        for head in heads:
            places = [n for n, symbol in enumerate(head) if symbol in openers]
            if len(places) != 1:
                return []
            inside.update(head[places[0] :])
            middles[head[places[0]]] |= self._middles(head[places[0] :]) - openers - {closer}
        if not self._is_block(inside & self._bodies, closer):
            return []
        return [Bracket(o, closer, tuple(sorted(middles[o]))) for o in sorted(middles)]

    def _heads_of(self, closer: int) -> list[Symbols]:
        """What precedes it in each production, and in those that end with that one if it has no
        word of its own, as in `"function" NAME body`."""
        heads = []
        for _, lhs, rhs, *_ in self._holding[closer]:
            place = rhs.index(closer)
            if rhs.count(closer) > 1:
                return []
            users = self._holding[lhs] if self._words.isdisjoint(rhs[:place]) else []
            heads += [u.rhs[: u.rhs.index(lhs)] + rhs[:place] for u in users] or [rhs[:place]]
        return heads

    def _only_opens(self, word: int, closer: int) -> bool:
        """Whether the closer follows it in every production, unless it is the `if` of `end if`."""
        for _, _, rhs, *_ in self._holding[word]:
            tails = self._alternatives.get(rhs[-1])
            is_closed = closer in rhs[rhs.index(word) :]
            is_closed |= tails is not None and all(closer in tail.rhs for tail in tails)
            if not is_closed or rhs.count(word) - ((closer, word) in pairwise(rhs)) > 1:
                return False
        return True

    def _is_block(self, bodies: set[int], closer: int) -> bool:
        """A word with a rule after it may be a mere `then`, unless it nests as `until` does."""
        tails = (p.rhs[p.rhs.index(closer) :] for p in self._holding[closer])
        rules_after = max((sum(s in self._alternatives for s in tail) for tail in tails), default=0)
        if not bodies or rules_after != 1:
            return bool(bodies) and not rules_after
        pending = [closer]
        around: set[int] = set()
        while pending:
            outer = {production.lhs for production in self._holding[pending.pop()]} - around
            around |= outer
            pending += outer
        return not around.isdisjoint(bodies)

    def _middles(self, inside: Symbols) -> set[int]:
        """The words between two brackets, and those that begin a clause there, as `elsif` does."""
        found = symbols = set(inside)
        for _ in range(2):
            inner = [p for symbol in symbols for p in self._alternatives.get(symbol, ())]
            clauses = [p.rhs[p.rhs[0] == p.lhs :] for p in inner if len(p.rhs) > 1]
            found = found | {rhs[0] for rhs in clauses if not self._bodies.isdisjoint(rhs)}
            symbols = {p.rhs[-1] for p in inner if p.hidden and p.rhs}
            symbols = {s for s in symbols if any(p.hidden for p in self._alternatives.get(s, ()))}
        return found & self._words

    def _most_after(self, word: int) -> int:
        return max((len(p.rhs) - p.rhs.index(word) for p in self._holding[word]), default=0)


def _bodies(rules: Rules) -> set[int]:
    """The lists, and the rules that wrap one. An expression repeats at both ends, and is none."""
    productions = [production for production in rules.productions if production.rhs]
    nested = {p.lhs for p in productions if p.lhs == p.rhs[0] == p.rhs[-1]}
    bodies = {p.lhs for p in productions if p.lhs in (p.rhs[0], p.rhs[-1])} - nested
    for _ in range(2):
        bodies |= {p.lhs for p in productions if p.rhs[0] in bodies and len(p.rhs) < 3} - nested
    return bodies
