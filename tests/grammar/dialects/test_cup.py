"""CUP files: verdicts against CUP itself, and what the model holds. Messages are in cup.cases."""

import subprocess
from pathlib import Path

import pytest

from errok.cases.file import read_cases
from errok.document import Document
from errok.report.facts import Report
from errok_grammar.analysis import usefulness
from errok_grammar.loading import load_bundled
from errok_grammar.model import Action
from support.grammars import fixed, grammar_of, marked
from support.outside_programs import require

HERE = Path(__file__).parent
DECLARATIONS = "terminal A, B;\nnon terminal s;\n"
TEXTS = {
    case.title: case.text for case in read_cases((HERE / "cup.cases").read_text("utf-8")).cases
}
TEXTS |= {
    "the ledger": (HERE / "ledger.cup").read_text("utf-8"),
    "a last comment with no line break": DECLARATIONS + "s ::= A B; // the end",
    "a last comment with no words": DECLARATIONS + "s ::= A B; // ---",
    "code that is open at the end": DECLARATIONS + "s ::= A B; {: open",
    "a closer as a label's colon": DECLARATIONS + "s ::= A :} B;",
    "the longest alternative": DECLARATIONS + "s ::= " + "A " * 200 + ";",
    "an alternative too long": DECLARATIONS + "s ::= " + "A " * 201 + ";",
}


def diagnostics(text):
    return Document.parsed(load_bundled("cup"), text).diagnostics


@pytest.mark.parametrize("title", TEXTS)
def test_an_error_means_that_cup_refuses_the_file(title, tmp_path):
    text = TEXTS[title]
    command = [require("cup"), "-expect", "100"]
    done = subprocess.run(command, input=text.encode(), cwd=tmp_path, capture_output=True)
    errors = [each for each in diagnostics(text) if each.severity == "error"]
    if not errors:
        errors = [each for each in usefulness.check(grammar_of(text, "cup")) if each[0] == "error"]
    assert bool(errors) == (done.returncode != 0), (errors, done.stderr)


def test_labels_in_an_action_are_references():
    code = 'f(x, xleft, xxright, y.x, "x", later, max); /* x */'
    text = DECLARATIONS + f"s ::= A:x {{: {code} :}} B:later {{: g(later); :}};"
    items = grammar_of(text, "cup").rules[0].alternatives[0].items
    found = [
        [(marked(text, each.span), marked(text, each.target.span)) for each in item.references]
        for item in items
        if isinstance(item, Action)
    ]
    assert found == [[("x", "x"), ("xleft", "x"), ("xxright", "x")], [("later", "later")]]


def test_neighbouring_actions_are_one():
    def states(rule):
        return Report(grammar_of(DECLARATIONS + rule, "cup")).state_count

    assert states("s ::= A B {: :} {: :};") == states("s ::= A B;")
    assert states("s ::= A {: :} {: :} B;") == states("s ::= A B;") + 1


def test_a_rule_that_cup_ignores_is_not_the_start():
    grammar = grammar_of(DECLARATIONS + "t ::= A;\ns ::= B;", "cup")
    assert (grammar.starts, [rule.name.text for rule in grammar.rules]) == (("s",), ["s"])


def test_the_last_precedence_holds():
    text = DECLARATIONS + "precedence left A, B;\nprecedence right A;\ns ::= A B;"
    symbols = grammar_of(text, "cup").symbols
    assert (symbols["A"].precedence, symbols["B"].precedence) == ((2, "right"), (1, "left"))


@pytest.mark.parametrize(
    "rules",
    ["s ::= A B t;\nt ::= A;\n", "s ::= A B c;\n", "s ::= A + B;\n", "s ::= A B; // the end"],
)
def test_each_fix_leaves_a_clean_file(rules):
    text = DECLARATIONS + rules
    (diagnostic,) = diagnostics(text)
    assert diagnostic.fixes
    assert [diagnostics(fixed(text, fix)) for fix in diagnostic.fixes] == [[]] * len(
        diagnostic.fixes
    )
