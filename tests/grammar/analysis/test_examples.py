"""Each example is replayed on the automaton, and each derivation is held against the rules."""

import pytest

from errok_grammar.analysis.conflicts import find_clashes
from errok_grammar.analysis.examples import ExampleFinder
from errok_grammar.analysis.machine import Machine
from errok_parser.tables.bitsets import members
from support.grammars import grammar_of
from support.random_conflicts import as_bison, as_cup, sketch


def state_after(machine, symbols):
    state = 0
    for symbol in symbols:
        target = machine.automaton.after(state, symbol)
        assert target in machine.successors(state)
        state = target
    return state


def leaves_of(machine, derivation, item):
    """The symbols before and after the dot, which must stand at this item."""
    productions = {(p.lhs, p.rhs) for p in machine.rules.productions}
    nodes, leaves = [[None]], []
    for kind, symbol in derivation:
        if kind == "open":
            nodes[-1].append(symbol)
            nodes.append([symbol])
        elif kind == "close":
            lhs, *rhs = nodes.pop()
            assert (lhs, tuple(rhs)) in productions or (not rhs and lhs in machine.sets.nullable)
        elif kind == "dot":
            production = machine.rules.productions[item[0]]
            assert nodes[-1] == [production.lhs, *production.rhs[: item[1]]]
            leaves.append(None)
        else:
            nodes[-1].append(symbol)
            leaves.append(symbol)
    assert len(nodes) == 1 and len(nodes[0]) == 2
    dot = leaves.index(None)
    return leaves[:dot], leaves[dot + 1 :]


def check_examples(machine, most=12):
    finder = ExampleFinder(machine)
    conflicts = [(c, t) for c in find_clashes(machine) for t in members(c.terminals)]
    examples = []
    for clash, terminal in conflicts[:: 1 + len(conflicts) // most]:
        example = finder.example(clash, terminal)
        examples.append(example)
        for prefix in (example.prefix, finder.prefix(clash, terminal)):
            assert state_after(machine, prefix) == clash.state
        reductions = machine.automaton.reductions[clash.state]
        for production, dot in example.items:
            rest = machine.rules.productions[production].rhs[dot:]
            if rest:
                assert rest[0] == terminal
                assert (production, dot) in machine.automaton.items(clash.state)
            else:
                assert machine.lookaheads[clash.state][reductions.index(production)] >> terminal & 1
        pairs = zip(example.derivations, example.items, strict=False)
        sentences = [leaves_of(machine, derivation, item) for derivation, item in pairs]
        for before, after in sentences[: 1 if example.finding == "merged" else 2]:
            assert example.prefix[len(example.prefix) - len(before) :] == before
            assert after[:1] == [terminal] or (example.finding == "ambiguous" and not after)
        if example.finding == "ambiguous":
            one, other = example.derivations
            assert sentences[0] == sentences[1] and one[0] == other[0]
            assert example.items[0] != example.items[1]
    return examples


@pytest.mark.parametrize("seed", range(40))
def test_examples_of_random_grammars(seed):
    check_examples(Machine(grammar_of(as_bison(sketch(seed)))), most=6)
    check_examples(Machine(grammar_of(as_cup(sketch(seed + 100)), "cup")), most=3)
    check_examples(Machine(grammar_of(f"%define lr.type ielr\n{as_bison(sketch(seed))}")), most=2)


@pytest.mark.parametrize(
    ("rules", "finding"),
    [
        ("e: e '+' e | 'x' ;", "ambiguous"),
        ("s: 'i' s | 'i' s 'e' s | 'x' ;", "ambiguous"),
        ("s: 'i' s t | 'x' ; t: %empty | 'e' s ;", "ambiguous"),
        ("s: a | b ; a: 'x' ; b: 'x' ;", "ambiguous"),
        ("s: %empty | s l ; l: 'x' | l 'x' ;", "ambiguous"),
        ("s: a 'x' 'y' | b 'x' 'z' ; a: 'q' ; b: 'q' ;", "undecided"),
        ("s: 'a' s 'a' | %empty ;", "undecided"),
        ("s: '1' a 'x' | '1' b 'y' | '2' a 'y' | '2' b 'x' ; a: 'q' ; b: 'q' ;", "merged"),
    ],
)
def test_what_the_search_finds(rules, finding):
    examples = check_examples(Machine(grammar_of(f"%%\n{rules}")))
    assert {example.finding for example in examples} == {finding}
    assert all(len(example.derivations) == 2 for example in examples)


def test_the_prefix_is_one_that_the_token_can_follow():
    """The shortest way into the state is `'q'`, but there `a` is followed by `'y'`."""
    rules = "s: a 'y' | '1' '2' a 'x' ; a: 'q' | 'q' 'x' 'z' ;"
    machine = Machine(grammar_of(f"%%\n{rules}"))
    (example,) = check_examples(machine)
    assert machine.spelling.sentence(example.prefix) == "'1' '2' 'q'"
