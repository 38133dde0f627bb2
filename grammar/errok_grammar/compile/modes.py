"""The lexer's modes: which tokens each looks for, which it skips, and where they lead."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Literal, cast

from errok_grammar.bnf import Bnf
from errok_grammar.compile.tokens import own_declarations, skipped_tokens
from errok_grammar.model import Grammar
from errok_parser.definition import Mode, Move, TokenRule

MAIN = "main"


def mode_names(grammar: Grammar) -> list[str]:
    declared = (declaration.arguments[0].text for declaration in own_declarations(grammar, "mode"))
    return list(dict.fromkeys((MAIN, *declared)))


def modes_of(grammar: Grammar, bnf: Bnf, token_rules: Sequence[TokenRule]) -> tuple[Mode, ...]:
    names = {name: number for number, name in enumerate(mode_names(grammar))}
    tokens: dict[str, set[int]] = {name: set() for name in names}
    includes: dict[str, list[str]] = {name: [] for name in names}
    for declaration in own_declarations(grammar, "mode"):
        name = declaration.arguments[0].text
        for entry in declaration.entries:
            if entry.name.text in tokens:
                includes[name].append(entry.name.text)
            else:
                tokens[name].add(bnf.numbers[entry.name.text])
    tokens[MAIN] |= {rule.symbol for rule in token_rules}.difference(*tokens.values())

    skipped: dict[str, set[int]] = {name: set() for name in names}
    moves: dict[str, dict[int, Move]] = {name: {} for name in names}
    for declaration in own_declarations(grammar, "on"):
        name, action, *target = (argument.text for argument in declaration.arguments)
        symbols = {bnf.numbers[entry.name.text] for entry in declaration.entries}
        tokens[name] |= symbols
        if action == "skip":
            skipped[name] |= symbols
        else:
            kind = cast(Literal["push", "pop", "switch"], action)
            moves[name] |= dict.fromkeys(symbols, Move(kind, names[target[0]] if target else 0))

    skipped_everywhere = skipped_tokens(grammar, bnf)
    indexes: dict[int, list[int]] = {}
    for index, rule in enumerate(token_rules):
        indexes.setdefault(rule.symbol, []).append(index)
    modes = []
    for name in names:
        parts = _with_included(name, includes)
        held = {symbol for part in parts for symbol in tokens[part]}
        modes.append(
            Mode(
                name,
                tuple(sorted(index for symbol in held for index in indexes.get(symbol, ()))),
                frozenset(skipped_everywhere.union(*(skipped[part] for part in parts)) & held),
                {symbol: move for part in parts[::-1] for symbol, move in moves[part].items()},
            )
        )
    return tuple(modes)


def _with_included(name: str, includes: dict[str, list[str]]) -> list[str]:
    """A mode and all that it includes, nearest first."""
    found = [name]
    for part in found:
        found += [other for other in includes[part] if other not in found]
    return found
