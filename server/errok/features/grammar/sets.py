"""FIRST and FOLLOW for hover, kept for as long as the rules say the same.

Most edits are to actions and comments, and working the sets out again takes a pass over every rule.
"""

from __future__ import annotations

from errok_grammar.analysis.sets import SymbolSets
from errok_grammar.model import Action, Grammar, Rule, spelled
from errok_grammar.source import GrammarSource

_latest: tuple[Grammar, SymbolSets] | None = None


def sets_of(source: GrammarSource) -> SymbolSets:
    global _latest
    grammar, latest = source.unplaced_grammar, _latest
    sets = latest[1] if latest and _derive_alike(latest[0], grammar) else SymbolSets(grammar)
    _latest = grammar, sets
    return sets


def _derive_alike(old: Grammar, new: Grammar) -> bool:
    return (
        (old.dialect, old.starts, len(old.rules)) == (new.dialect, new.starts, len(new.rules))
        and list(old.symbols.items()) == list(new.symbols.items())  # the sets are in their order
        and all(a is b or _shape(a) == _shape(b) for a, b in zip(old.rules, new.rules, strict=True))
    )


def _shape(rule: Rule) -> tuple[str, list[list[str]]]:
    return rule.name.text, [
        [spelled(item) for item in alternative.items if not isinstance(item, Action)]
        for alternative in rule.alternatives
    ]
