"""Traces, above all the one that is read off a finished tree."""

from random import Random

import pytest

from errok_grammar.loading import load_bundled
from errok_parser import trace
from errok_parser.walk import leaves_of
from support.classic_runs import parser_for, run

CALLS = "%token NAME /[a-z]+/\n%%\nall: call* ;\ncall: NAME '(' NAME ** ',' ')' ';' | error ';' ;"
PROGRAM = 'int v [ 2 ] = { 1 , 2 } ; \n void f ( int a ) { \n if ( a ) g ( a , "s" ) ; \n }'


def test_the_columns():
    steps = run(parser_for("%token N /[0-9]+/\n%%\nsum: N | sum '+' N ;"), "1 + 23", "cup").steps
    assert [step[1:] for step in steps] == [
        ("0", "N 1", "shift, go to 1", 0, 1),
        ("0  N 1", "'+'", "reduce sum: N, go to 2", 2, 3),
        ("0  sum 2", "'+'", "shift, go to 4", 2, 3),
        ("0  sum 2  '+' 4", "N 23", "shift, go to 5", 4, 6),
        ("0  sum 2  '+' 4  N 5", "$end", "reduce sum: sum '+' N, go to 2", 6, 6),
        ("0  sum 2", "$end", "accept", 6, 6),
    ]


@pytest.mark.parametrize(
    "text", ["", "f();", f"f({', '.join('a' * 300)});", "f(a, b); " * 300], ids=len
)
def test_a_replayed_trace_equals_a_recorded_one(text):
    parser = parser_for(CALLS)
    assert run(parser, text, "resilient").steps == run(parser, text, "bison").steps


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("f(a;\ng();", ["insert ')'"]),
        ("f(a));\ng();", ["discard ')'"]),
        ("? ? ? ? ? ?;\ng();", ["discard $invalid"] * 6 + ["shift error"]),
    ],
)
def test_repairs_are_the_steps_of_recovery(text, expected):
    result = run(parser_for(CALLS), text, "resilient")
    pairs = zip(result.actions, result.steps, strict=True)
    assert [action for action, step in pairs if step.recovering] == expected


def test_every_token_of_a_broken_text_is_shifted_or_discarded_once():
    parser, random, words = load_bundled("minic").parser, Random(0), PROGRAM.split(" ")
    for _ in range(100):
        broken = words.copy()
        for _ in range(random.randint(1, 4)):
            at = random.randrange(len(words))
            broken[at : at + random.randint(0, 2)] = random.choices([*words, '"', "/*"])
        parse, steps = run(parser, " ".join(broken), "resilient")
        consumed = [s for s in steps if s.kind in ("shift", "discard") and s.end > s.start]
        tokens = [at for token, at, trivia in leaves_of(parse.root) if token.text and not trivia]
        assert [step.start for step in consumed] == tokens
        assert steps[-1].kind == "accept"


@pytest.mark.parametrize("recovery", ["resilient", "cup"])
def test_only_the_top_of_a_deep_stack_is_shown(recovery):
    steps = run(load_bundled("json").parser, "[" * 2000 + "]" * 2000, recovery).steps
    assert steps[2000].stack.startswith("...  '['")
    assert max(len(step.stack) for step in steps) < 80


@pytest.mark.parametrize("recovery", ["resilient", "cup"])
def test_a_trace_has_a_limit_and_the_parse_goes_on(recovery, monkeypatch):
    monkeypatch.setattr(trace, "MAX_STEPS", 5)
    parse, steps = run(parser_for(CALLS), "f(); g(); h();", recovery)
    assert (len(steps), parse.finished) == (6, True)
    assert "limit" in steps[-1].action
