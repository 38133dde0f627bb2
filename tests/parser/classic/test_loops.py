"""A loop is declared exactly where a parser that nobody watches would not stop."""

import os
from random import Random

import pytest

from errok_parser.recovery.classic import machine
from errok_parser.recovery.classic.replay import Replayer
from errok_parser.recovery.classic.spin import Spinning
from errok_parser.rules import END, INVALID, RESERVED_NAMES, Production, Rules
from support.random_recoveries import TERMINALS, broken_inputs, made_up_grammar

GRAMMAR_COUNT = 10 * int(os.environ.get("ERROK_GRAMMARS", "7"))


class Patient:
    """Waits far longer than any run of these grammars takes on one token."""

    pushes = 0

    def see(self, depth, push, reduced):
        self.pushes += 1
        if self.pushes > 400:
            raise Spinning([])


def rules_of(grammar):
    names = (*RESERVED_NAMES, *TERMINALS, "$accept", *grammar.nonterminals)
    accept = names.index("$accept")
    productions = [Production(0, accept, (accept + 1, END))]
    for number, (lhs, rhs, calls) in enumerate(grammar.rules, 1):
        plain = Production(number, names.index(lhs), tuple(map(names.index, rhs)))
        productions.append(plain._replace(errok="yyerrok" in calls, clearin="yyclearin" in calls))
    return Rules(names, accept, tuple(productions), {})


@pytest.mark.parametrize("recovery", ["bison", "rustlr"])
def test_against_a_step_limit(recovery, monkeypatch):
    loops = 0
    for seed in range(GRAMMAR_COUNT):
        random = Random(f"loops {seed}")
        grammar = made_up_grammar(random)
        rules = rules_of(grammar)
        numbers = {name: number for number, name in enumerate(rules.names)} | {"?": INVALID}
        replayer = Replayer(rules, recovery, resync=(numbers["A"],) * (seed % 2))
        for tokens in broken_inputs(random, grammar, 25):
            terminals = [numbers[token] for token in tokens]
            watched = replayer.run(terminals)
            with monkeypatch.context() as patch:
                patch.setattr(machine, "SpinWatch", Patient)
                patient = replayer.run(terminals)
            assert bool(watched.loop) == bool(patient.loop), (grammar, tokens)
            loops += bool(watched.loop)
    assert loops
