"""What a Bison file is lowered to."""

from errok_grammar.dialects.bison.references import Places
from errok_grammar.model import Symbol
from errok_parser.rules import Precedence
from support.bison import source_of

TEXT = """\
%glr-parser
%define lr.type ielr
%expect 0x10
%right "^"
%token <n> NUM 300 "number" POWER "^"
%binary '\\074'
%%
sum[all]: sum[left] <n>{ $$ = 1; }[mid] "^" NUM %prec '<' { $<n>all = $mid + $<n>left.x; yyerrok; }
  | /* nothing */
  | error { /* yyerrok */ my_yyclearin (); }
"""


def written(span):
    return TEXT[span.start : span.end]


def test_settings_and_symbols():
    grammar = source_of(TEXT).grammar
    assert (grammar.glr, grammar.table_type, grammar.expect) == (True, "ielr", 16)
    assert grammar.starts == ("sum",)
    assert grammar.symbols['"number"'] == Symbol("NUM", True, '"number"', "n", 300)
    assert grammar.symbols['"^"'] is grammar.symbols["POWER"]
    assert grammar.symbols["POWER"].precedence == Precedence(1, "right")
    assert grammar.symbols["'<'"].precedence == Precedence(2, "nonassoc")
    assert not grammar.symbols["sum"].terminal


def test_alternatives():
    (rule,) = source_of(TEXT).rules
    full, empty, recovering = rule.alternatives
    assert (written(rule.label.span), rule.terminated) == ("all", False)
    assert (written(full.prec.span), full.errok) == ("'<'", True)
    assert (written(empty.span), empty.items) == ("|", ())
    assert (recovering.errok, recovering.clearin) == (False, False)
    middle = full.items[1]
    assert (middle.code, middle.tag.text, middle.label.text) == (" $$ = 1; ", "n", "mid")


def test_references_lead_to_their_places():
    (rule,) = source_of(TEXT).rules
    full = rule.alternatives[0]
    found = [
        (written(reference.span), Places(rule, full).resolve(index, reference))
        for index in (1, 4)
        for reference in full.items[index].references
    ]
    assert found == [("$$", 2), ("$<n>all", 0), ("$mid", 2), ("$<n>left", 1)]
