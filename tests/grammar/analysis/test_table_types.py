"""Grammars that ask for an IELR or a canonical LR table."""

import pytest

from errok.report.facts import Report
from errok_parser.tables import budget
from support.grammars import accepts, compiled, findings, grammar_of

every_table = pytest.mark.parametrize("table", ["ielr", "canonical-lr"])

# LALR merges the states after `'q'`, and so cannot tell `a` from `b`.
BEYOND_LALR = "%%\ns: '1' a 'x' | '1' b 'y' | '2' a 'y' | '2' b 'x' ; a: 'q' ; b: 'q' ;"


@every_table
def test_only_the_conflicts_of_that_table_are_reported(table):
    text = f"%define lr.type {table}\n{BEYOND_LALR}"
    assert not findings(text)
    (found,) = findings(text + " s: s '+' s ;")
    assert "the operators of `s`" in found.message
    assert [each.severity for each in findings(f"%expect 1\n{text}")] == ["error"]


@every_table
@pytest.mark.parametrize("recovery", ["resilient", "bison"])
def test_the_parser_takes_what_lalr_cannot(table, recovery):
    parser = compiled(f"%define lr.type {table}\n{BEYOND_LALR}", "g.y").parser
    for text in ("1qx", "1qy", "2qx", "2qy"):
        assert not parser.parse(text, recovery).diagnostics
    assert not accepts(compiled(BEYOND_LALR, "g.y"), "1qy")


@every_table
def test_a_table_past_the_limit_gets_a_note_if_lalr_has_conflicts(table, monkeypatch):
    text = f"%define lr.type {table}\n{BEYOND_LALR}"
    report = Report(grammar_of(text))
    assert (report.table_type, report.caveat) == (table, "")
    monkeypatch.setattr(budget, "MAX_STATES", report.state_count - 1)
    assert [(d.severity, d.code) for d in findings(text)] == [("info", "conflicts-unchecked")]
    report = Report(grammar_of(text))
    assert report.table_type == "lalr" and table in report.caveat
