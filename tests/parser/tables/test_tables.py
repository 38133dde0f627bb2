import random

import pytest

from errok_parser.limits import LimitError
from errok_parser.rules import Precedence
from errok_parser.tables import budget, build_tables
from errok_parser.tables.automaton import build_automaton
from errok_parser.tables.bitsets import bits_of, close_over, members
from errok_parser.tables.lookaheads import compute_lookaheads
from support.random_conflicts import Sketch, as_rules, sketch


def rules_of(tokens, **rules):
    alternatives = {
        name: [(text.split(), None) for text in body.split("|")] for name, body in rules.items()
    }
    return as_rules(Sketch(tokens.split(), [], alternatives))


def propagated_lookaheads(automaton):
    """LALR by its definition: LR(1) items on the LR(0) states, until nothing changes."""
    rules = automaton.rules
    productions = [rules.productions[p] for kept in automaton.alternatives for p in kept]
    first = [{s} if s < rules.terminal_count else set() for s in range(len(rules.names))]

    def starts(symbols, after):
        found = set()
        for symbol in symbols:
            found |= first[symbol] - {None}
            if None not in first[symbol]:
                return found
        return found | after

    for _ in productions:
        for production in productions:
            first[production.lhs] |= starts(production.rhs, {None})
    states = range(len(automaton.kernels))
    sets = {(state, *item): set() for state in states for item in automaton.items(state)}
    size = -1
    while size != (size := sum(map(len, sets.values()))):
        for (state, number, dot), after in sets.items():
            rest = rules.productions[number].rhs[dot:]
            if rest:
                sets[automaton.after(state, rest[0]), number, dot + 1] |= after
                for inner in automaton.alternatives[rest[0]]:
                    sets[state, inner, 0] |= starts(rest[1:], after)
    return {
        state: [bits_of(sets[state, p, len(rules.productions[p].rhs)]) for p in reductions]
        for state, reductions in enumerate(automaton.reductions)
        if reductions
    }


def test_lookaheads_meet_their_definition():
    for seed in range(200):
        automaton = build_automaton(as_rules(sketch(seed)))
        assert compute_lookaheads(automaton, True) == propagated_lookaheads(automaton), seed


def test_closing_over_a_graph_unites_all_that_a_node_reaches():
    rng = random.Random(1)
    for _ in range(200):
        edges = [rng.choices(range(12), k=rng.randint(0, 2)) for _ in range(12)]
        sets = [1 << node for node in range(12)]
        close_over(sets, edges)
        for node, bits in enumerate(sets):
            reached = {node}
            for _ in edges:
                reached |= {target for source in reached for target in edges[source]}
            assert members(bits) == sorted(reached)


LEFT, RIGHT, NONASSOC = (Precedence(1, side) for side in ("left", "right", "nonassoc"))
TIGHT = Precedence(2, "left")


@pytest.mark.parametrize(
    ("rule", "token", "outcomes"),
    [
        (None, None, "shift shift shift"),
        (LEFT, None, "shift reduce reduce"),
        (None, LEFT, "shift shift shift"),
        (LEFT, LEFT, "reduce reduce reduce"),
        (RIGHT, RIGHT, "shift shift shift"),
        (NONASSOC, NONASSOC, "error error shift"),
        (LEFT, TIGHT, "shift shift shift"),
        (TIGHT, RIGHT, "reduce reduce reduce"),
    ],
)
def test_each_tool_settles_a_conflict_in_its_way(rule, token, outcomes):
    rules = rules_of("+ x", e="e + e | x")
    plus = rules.names.index("+")
    accept, addition, atom = rules.productions
    rules = rules._replace(
        productions=(accept, addition._replace(precedence=rule), atom),
        precedence={plus: token} if token else {},
    )
    for resolution, outcome in zip(("yacc", "cup", "rustlr"), outcomes.split(), strict=True):
        tables = build_tables(rules._replace(resolution=resolution))
        state = next(s for s, kernel in enumerate(tables.kernels) if (1, 3) in kernel)
        action = tables.actions[state][plus]
        assert ("shift" if action > 0 else "reduce" if action else "error") == outcome


def test_only_yacc_leaves_out_useless_rules():
    rules = rules_of("a b", s="a | b endless", endless="b endless")
    assert len(build_tables(rules).kernels) == 4
    assert len(build_tables(rules._replace(resolution="cup")).kernels) == 8


def test_long_chains_need_no_recursion():
    chain = {f"n{index}": f"n{index + 1}" for index in range(3000)}
    assert len(build_tables(rules_of("a", **chain, n3000="a")).kernels) == 3004


@pytest.mark.parametrize(("limit", "words"), [("MAX_STATES", "states"), ("MAX_STEPS", "steps")])
def test_an_exploding_automaton_is_refused(monkeypatch, limit, words):
    monkeypatch.setattr(budget, limit, 2000)
    size = range(24)
    rules = {f"x{i}": "|".join(["b", *(f"a{j} x{i}" for j in size if j != i)]) for i in size}
    tokens = " ".join(["b", *(f"a{i}" for i in size)])
    with pytest.raises(LimitError, match=f"2,000 {words}"):
        build_tables(rules_of(tokens, s="|".join(rules), **rules))
