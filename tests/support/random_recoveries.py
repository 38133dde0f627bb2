"""Seeded small grammars with `error` rules, precedence and conflicts, and broken input for them.

A terminal is one capital letter, an input is a string of them, and `?` is no token at all.
"""

from typing import NamedTuple

TERMINALS = "ABCDEF"


class Rule(NamedTuple):
    lhs: str
    rhs: tuple
    calls: str = ""  # what its action does to Bison's recovery

    def __str__(self):
        return f"{self.lhs}: {' '.join(self.rhs) or '%empty'}"


class Grammar(NamedTuple):
    rules: list  # the first is the start symbol's
    precedence: list  # pairs of an associativity and a terminal, loosest first

    @property
    def nonterminals(self):
        return list(dict.fromkeys(rule.lhs for rule in self.rules))


def made_up_grammar(random):
    while True:
        names = [f"n{number}" for number in range(random.randint(2, 5))]
        rules = [rule for name in names for rule in _alternatives(random, name, names)]
        if random.random() < 0.7:
            first = () if random.random() < 0.5 else ("n0",)
            rules = [Rule("top", first), Rule("top", ("top", "n0")), *rules]
        kinds = ("left", "right", "nonassoc")
        ranked = random.sample(TERMINALS, random.choice((0, 2, 4)))
        grammar = Grammar(rules, [(random.choice(kinds), terminal) for terminal in ranked])
        if any("error" in rule.rhs for rule in rules) and _is_sound(grammar):
            return grammar


def broken_inputs(random, grammar, count):
    inputs = []
    for _ in range(count):
        tokens = _sentence(random, grammar)
        for _ in range(random.choice((0, 1, 1, 2, 3, 6))):
            at = random.randint(0, len(tokens))
            new = random.choices(TERMINALS + "?", k=random.randint(0, 2))
            tokens[at : at + random.randint(0, 1)] = new
        inputs.append("".join(tokens))
    return inputs


def _alternatives(random, name, names):
    def terminal():
        return random.choice(TERMINALS)

    def anything():
        return tuple(random.choice((*TERMINALS, *names)) for _ in range(random.randint(0, 4)))

    bodies = [(terminal(),), *(anything() for _ in range(random.randint(1, 2)))]
    bodies += random.choice(([], [(name, terminal(), name)], [(terminal(), name, terminal())]))
    if random.random() < 0.6:
        before = random.choice(((), (), (terminal(),), (random.choice(names),)))
        after = random.choice(((), (terminal(),), (terminal(),), (random.choice(names),)))
        bodies.append((*before, "error", *after))
    for body in dict.fromkeys(bodies):
        calls = random.choice(("yyerrok;", "yyerrok;", "yyclearin;", "yyerrok; yyclearin;"))
        yield Rule(name, body, calls if random.random() < (0.4 if "error" in body else 0.1) else "")


def _is_sound(grammar):
    """Every rule is reachable, and none can stand for just itself."""
    empty = set()
    for _ in grammar.rules:
        empty |= {rule.lhs for rule in grammar.rules if empty.issuperset(rule.rhs)}
    uses = {(rule.lhs, symbol) for rule in grammar.rules for symbol in rule.rhs}
    becomes = {
        (rule.lhs, symbol)
        for rule in grammar.rules
        for index, symbol in enumerate(rule.rhs)
        if empty.issuperset(rule.rhs[:index] + rule.rhs[index + 1 :])
    }
    for relation in (uses, becomes):
        for _ in range(3):
            relation |= {(a, d) for a, b in relation for c, d in relation if b == c}
    start, *others = grammar.nonterminals
    return all((start, name) in uses for name in others) and all(a != b for a, b in becomes)


def _sentence(random, grammar):
    tokens, pending = [], [grammar.rules[0].lhs]
    for step in range(200):
        if not pending:
            break
        symbol = pending.pop()
        bodies = [r.rhs for r in grammar.rules if r.lhs == symbol and "error" not in r.rhs]
        if not bodies:
            tokens.append(symbol)
        elif symbol == "top":
            pending += ["n0"] * random.randint(1, 5)
        else:
            pending += reversed(random.choice(bodies) if step < 25 else bodies[0])
    return tokens
