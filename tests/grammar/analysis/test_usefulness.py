import pytest

from errok_grammar.analysis import usefulness
from errok_grammar.analysis.sets import SymbolSets
from support.grammars import findings, fixed, grammar_of, marked


@pytest.mark.parametrize(
    ("rules", "expected"),
    [
        ("s: 'a' ; t: u ; u: 'b' ; t: 'c' ;", [("t", "never used"), ("u", "only by rules")]),
        ("s: 'a' | 'b' t ; t: 'c' t ;", [("t", "never match"), ("t", "never be completed")]),
        ("s: s 'a' ;", [("s", "no input is valid")]),
        ("s: %empty | s 'a' ;", []),
    ],
)
def test_useless_rules(rules, expected):
    text = f"%%\n{rules}"
    found = usefulness.check(grammar_of(text))
    for each, (place, words) in zip(found, expected, strict=True):
        assert each.code == "useless-rule" and marked(text, each) == place and words in each.message


def test_cup_accepts_a_start_that_never_ends():
    text = "terminal A;\nnon terminal s;\ns ::= s A ;"
    assert [found.severity for found in findings(text, "cup")] == ["warning"]


def test_a_rule_that_loses_every_conflict():
    text = "%%\ns: a | b ; a: 'x' ; b: 'x' | 'y' ;"
    (found,) = findings(text, codes=["useless-rule"])
    assert found.start == text.rindex("'x'")
    assert not findings(f"%glr-parser\n{text}", codes=["useless-rule"])


def test_useless_precedence_is_a_hint():
    text = "%left '+'\n%right NEG\n%left '!'\n%%\ne: e '+' e | '-' e %prec NEG | 'x' '!' ;"
    assert [(d.severity, marked(text, d), d.message.split()[1]) for d in findings(text)] == [
        ("hint", "NEG", "associativity"),
        ("hint", "'!'", "precedence"),
    ]
    assert len(findings(fixed(text, findings(text)[0].fixes[0]))) == 1


def test_first_and_follow():
    sets = SymbolSets(grammar_of("%%\ns: a b 'z' | a ; a: %empty | 'x' ; b: %empty | 'y' b ;"))
    assert sets.nullable == {"s", "a", "b"}
    assert set(sets.first("s")) == {"'x'", "'y'", "'z'"}
    assert set(sets.follow("a")) == {"$end", "'y'", "'z'"}
    assert sets.follow("b") == ["'z'"]
    assert sets.first("unknown") == []
