"""Grammars that other tools have misjudged, and the examples that come with Bison."""

import csv
from pathlib import Path

import pytest

import errok
from support import outside_programs
from support.bison import errors_in, run_bison, source_of

REPORTED = Path(__file__).parent / "reported"
EXAMPLES = Path("/usr/share/doc/bison/examples")
EXPECTED = list(
    csv.DictReader((REPORTED / "expected.tsv").read_text().splitlines(), delimiter="\t")
)


def text_of(path):
    return path.read_bytes().decode()


@pytest.mark.parametrize("row", EXPECTED, ids=lambda row: row["file"])
def test_a_reported_file_has_its_verdict_and_its_rules(row):
    text = text_of(REPORTED / row["file"])
    assert len(errors_in(text)) == (row["verdict"] == "refused")
    rules = row["rules"].split(",")
    assert list(dict.fromkeys(rule.name.text for rule in source_of(text).rules)) == rules
    outline = errok.load("bison").parse(text).outline
    assert list(dict.fromkeys(each.name for each in outline if each.kind == "function")) == rules


def test_the_verdicts_are_those_of_bison(tmp_path):
    for row in EXPECTED:
        refused, output = run_bison(text_of(REPORTED / row["file"]), tmp_path, "-fsyntax-only")
        assert refused == (row["verdict"] == "refused"), (row["file"], output)


def test_the_examples_that_come_with_bison_are_clean():
    examples = sorted([*EXAMPLES.rglob("*.y"), *EXAMPLES.rglob("*.yy")])
    if not examples:
        outside_programs.absent("Bison's examples are not installed")
    for path in examples:
        found = source_of(text_of(path)).diagnostics
        assert [each for each in found if each.severity != "hint"] == [], path


OTHER_TOOLS = {
    "Lemon": "%token_type {int}\n%left PLUS.\nsum(A) ::= sum(B) PLUS NUM(C). { A = B + C; }\n",
    "Racc": "class Sums\n  token NUM\nrule\n  sum: sum '+' NUM { result += val[2] }\nend\n",
    "Happy": "{\nmodule Sums where\n}\n%name sums\n%tokentype { Token }\n%%\nSum : num { $1 }\n",
    "Lezer": '@top Sum { Number ("+" Number)* }\n@tokens { Number { @digit+ } }\n',
    "Jison": "%lex\n%%\n[0-9]+ return 'NUM'\n/lex\n%%\nsum: NUM ;\n",
}


@pytest.mark.parametrize("tool", OTHER_TOOLS)
def test_another_tools_file_gets_one_note(tool):
    (note,) = source_of(OTHER_TOOLS[tool]).diagnostics
    assert (note.severity, note.code) == ("info", "other-tool")
    assert tool in note.message


def test_a_bison_file_that_quotes_another_notation_keeps_its_errors():
    (error,) = errors_in("/*\nsum ::= NUM\n*/\n%%\nsum: NUM ;\n")
    assert error.code == "undefined-symbol"
    (error,) = errors_in("/*\nsum ::= NUM\n*/\n%token NUM\nsum: NUM ;\n")
    assert error.code == "syntax"
