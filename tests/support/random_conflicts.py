"""Small seeded grammars, full of conflicts and useless rules, in each tool's notation."""

import random
from typing import NamedTuple

from errok_parser.rules import END, RESERVED_NAMES, Production, Rules


class Sketch(NamedTuple):
    tokens: list[str]
    levels: list[tuple[str, list[str]]]  # an associativity and its tokens, loosest first
    rules: dict[str, list[tuple[list[str], str | None]]]  # each alternative with its `%prec`


def sketch(seed, associativities=("left", "right", "nonassoc")):
    rng = random.Random(seed)
    tokens = [f"T{number}" for number in range(rng.randint(2, 5))]
    names = [f"n{number}" for number in range(rng.randint(1, 6))]
    unranked, levels = rng.sample(tokens, len(tokens)), []
    while unranked and rng.random() < 0.65:
        size = rng.randint(1, 2)
        levels.append((rng.choice(associativities), unranked[:size]))
        del unranked[:size]
    rules = {}
    for name in names:
        rules[name] = [
            (
                rng.choices(tokens + names, k=rng.choice((0, 1, 1, 2, 2, 3, 3, 4))),
                rng.choice(tokens) if rng.random() < 0.1 else None,
            )
            for _ in range(rng.randint(1, 4))
        ]
        if name == names[0] or rng.random() < 0.6:
            rules[name].append(([rng.choice(tokens)], None))
    return Sketch(tokens, levels, rules)


def _alternatives(alternatives):
    texts = (
        " ".join(symbols) + (f" %prec {prec}" if prec else "") for symbols, prec in alternatives
    )
    return "\n  | ".join(texts)


def as_bison(grammar):
    lines = [f"%token {' '.join(grammar.tokens)}"]
    lines += [f"%{side} {' '.join(tokens)}" for side, tokens in grammar.levels]
    lines.append("%%")
    lines += [f"{name}\n  : {_alternatives(each)}\n  ;" for name, each in grammar.rules.items()]
    return "\n".join(lines) + "\n"


def as_cup(grammar):
    lines = [f"terminal {', '.join(grammar.tokens)};", f"non terminal {', '.join(grammar.rules)};"]
    lines += [f"precedence {side} {', '.join(tokens)};" for side, tokens in grammar.levels]
    lines += [f"{name} ::= {_alternatives(each)};" for name, each in grammar.rules.items()]
    return "\n".join(lines) + "\n"


def as_rules(grammar):
    """For the engine, without precedence."""
    names = (*RESERVED_NAMES, *grammar.tokens, "$accept", *grammar.rules)
    accept = names.index("$accept")
    productions = [Production(0, accept, (accept + 1, END))]
    for name, alternatives in grammar.rules.items():
        for symbols, _ in alternatives:
            rhs = tuple(map(names.index, symbols))
            productions.append(Production(len(productions), names.index(name), rhs))
    return Rules(names, accept, tuple(productions), {})
