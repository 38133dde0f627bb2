"""Hover and completion describe the directives that the dialects read, and no others."""

from errok.features.grammar.directives import DEFINE_VARIABLES, directives_of
from errok_grammar.dialects.bison.directives import DECLARATIONS, IN_ALTERNATIVES
from errok_grammar.dialects.bison.variables import VARIABLES
from errok_grammar.dialects.rustlr.directives import DIRECTIVES


def test_every_directive_of_bison_is_described():
    assert {*DECLARATIONS, *IN_ALTERNATIVES} <= directives_of("bison").keys()


def test_the_directives_of_rustlr_are_described_with_their_operands():
    described = {
        name: each.usage.partition(" ")[2] for name, each in directives_of("rustlr").items()
    }
    assert described == {name: each.usage for name, each in DIRECTIVES.items()}


def test_a_value_that_is_offered_for_a_variable_is_accepted():
    for name, variable in DEFINE_VARIABLES.items():
        accepted = VARIABLES[name].values
        assert not accepted or set(variable.values) <= set(accepted), name
