"""While a syntax error stands, what it may have caused goes unsaid, and the rest does not."""

import pytest

from support.bison import errors_in, source_of

SOUND = """\
%union { int n; }
%token <n> NUM
%token LET IN
%type <n> sum term
%start program
%%
program
  : sum { show ($1); }
  | LET term IN program
  ;
sum
  : term
  | sum '+' term { $$ = $1 + $3; }
  ;
term
  : NUM
  | '(' sum ')' { $$ = $2; }
  ;
"""


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("%token <n> NUM", "%token <n NUM"),
        ("%token <n> NUM", "%token n> NUM"),
        ("%token LET", "%tokn LET"),
        ("%token LET IN", "%token"),
        ("%token LET IN", "%token 12 IN"),
        ("%type <n> sum term", "%type <n>"),
        ("{ int n; }", "{ int n;"),
        ("{ show ($1); }", "{ show ($1);"),
        ("{ show ($1); }", "show ($1); }"),
        ("{ show ($1); }", '{ show ("$1); }'),
        ("\nterm\n  :", "\n\n  :"),
        ("\nterm\n  :", "\nterm\n   "),
        ("\nterm\n  :", "\n'x'\n  :"),
        ("sum '+' term", "sum '+ term"),
        ("sum '+' term", "sum ] term"),
        ("\nsum\n", "\n/* sum\n"),
    ],
)
def test_a_slip_costs_one_error(old, new):
    assert not source_of(SOUND).diagnostics
    assert [error.code for error in errors_in(SOUND.replace(old, new))] == ["syntax"]


def test_damage_inside_a_rule_hides_nothing_elsewhere():
    text = SOUND.replace("sum '+' term", "sum = '+' term").replace("LET term", "LET trem")
    assert [error.code for error in errors_in(text)] == ["undefined-symbol", "syntax"]


def test_what_needs_no_symbol_table_is_said_whatever_is_damaged():
    text = SOUND.replace("%token LET", "%token 1 LET").replace("$$ = $2", "$$ = $4")
    assert [error.code for error in errors_in(text)] == ["syntax", "bad-reference"]


def test_a_token_in_damaged_text_is_not_called_unused():
    text = SOUND.replace("LET term IN program", "LET term [ = IN = program")
    assert {each.code for each in source_of(text).diagnostics} == {"syntax"}
