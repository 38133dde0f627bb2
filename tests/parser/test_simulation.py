"""Trial stacks outlive a parse, within a bound, and never change what recovery decides."""

import pytest

from errok_grammar.loading import load_bundled
from errok_parser import simulation
from errok_parser.parser import Parser

TEXTS = [
    "local function f(a)\n  if a > then\n    return g(a\n  end\nend\n",
    "for i = 1, 10 do\n  t[i] = {1 2}\nprint(t)\n",
]


def new_parser():
    bundled = load_bundled("lua").parser
    return Parser(bundled.definition, bundled.tables)


@pytest.fixture
def made(monkeypatch):
    """Every stack that is made."""
    stacks, stack = [], simulation.Stack
    monkeypatch.setattr(simulation, "Stack", lambda *a: stacks.append(stack(*a)) or stacks[-1])
    return stacks


def test_the_same_slip_again_needs_no_new_stack(made):
    parser = new_parser()
    parser.parse(TEXTS[0])
    first = len(made)
    parser.parse(TEXTS[0].replace("g(a", "go(a"))
    assert len(made) == first > 50


def test_too_many_stacks_are_let_go(made, monkeypatch):
    monkeypatch.setattr(simulation, "MAX_KEPT_STACKS", 10)
    parser = new_parser()
    parser.parse(TEXTS[0])
    first = len(made)
    assert not any(stack.steps or stack.above for stack in made)
    parser.parse(TEXTS[0])
    assert len(made) == 2 * first


def test_earlier_texts_do_not_sway_a_repair():
    used = new_parser()
    for text in TEXTS * 2:
        assert used.parse(text).diagnostics == new_parser().parse(text).diagnostics != ()
