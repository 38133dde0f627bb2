import pytest

import errok


@pytest.mark.parametrize(
    ("text", "advice"),
    [
        ("%token N [0-9]+\n%%\ns : N ;", "between slashes"),
        ("%token N /n/;\n%%\ns : N ;", "needs no `;`"),
        ("%token <int> N\n%%\ns : N ;", "no types"),
        ("%{\n#include <a.h>\n%}\n%%\ns : 'a' ;", "no host code"),
        ("# sums\n%%\ns : 'a' ;", "starts with `//`"),
        ("%%\ns : 'a' /[a-z]+/ ;", "%token NAME"),
        ("%%\ns : 'a' ;\n%%\nint main;", "nothing follows"),
    ],
)
def test_a_habit_from_another_notation_gets_advice(text, advice):
    first = errok.load("errok").parse(text).diagnostics[0]
    assert first.code == "syntax" and advice in first.message


def test_a_slip_among_the_rules_gets_no_advice_meant_for_declarations():
    [found] = errok.load("errok").parse("%%\ns : 'a' [ 'b' ;").diagnostics
    assert "\n" not in found.message
