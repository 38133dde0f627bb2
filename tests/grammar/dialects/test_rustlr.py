"""rustlr files: what the model holds, and how they run. Messages are in rustlr.cases.

Debian has no rustlr, so the counts here are recorded from runs of rustlr 0.6.6.
"""

import json
from pathlib import Path

import pytest

from errok.cli import main
from errok.document import Document
from errok.report.facts import Report
from errok_grammar.loading import load_bundled
from errok_grammar.model import spelled
from support.grammars import accepts, compiled, fixed, grammar_of, marked

HERE = Path(__file__).parent
LEDGER = (HERE / "ledger.grammar").read_text("utf-8")
DECLARATIONS = "auto\nterminals a b c\nnonterminals S A\ntopsym S\n"

# The rest of a grammar, its states, and its shift/reduce and reduce/reduce conflicts.
COUNTS = [
    ("S --> a* b | a* c", 6, 0, 0),
    ("S --> a* b | a+ c", 9, 1, 0),
    ("S --> a? a", 5, 1, 0),
    ("S --> a<b+> c | a<b*>", 11, 0, 1),
    ("S --> (a b)* c | (a b)+ a", 11, 1, 0),
    ("S --> A b a | a b c\nA --> a", 8, 1, 0),
    ("S --> % A b a % | a b c\nA --> a", 7, 0, 0),
    ("S --> S a S | S b S | c", 7, 4, 0),
    ("left a 1\nS --> S a S | S b S | c", 7, 3, 0),
    ("left a 1\nright b 2\nS --> S a S | S b S | c", 7, 0, 0),
    ("nonassoc a 1\nS --> S a S | c", 5, 1, 0),
    ("left a 2\nleft b 1\nS --> S a c b S | c", 7, 0, 0),
    ("left a 1\nS(2) --> b S\nS --> S a S | c", 7, 0, 0),
    ("left A 1\nleft a 1\nS --> S A S | c\nA --> a", 6, 0, 0),
    ("S --> a | A\nA --> a", 4, 0, 1),
    ("S --> a _* b", 6, 0, 0),
]


@pytest.mark.parametrize(("rest", "states", "shift_reduce", "reduce_reduce"), COUNTS)
def test_counts_are_rustlrs(rest, states, shift_reduce, reduce_reduce):
    report = Report(grammar_of(DECLARATIONS + rest + "\n", "rustlr"))
    assert (report.state_count, *report.totals.values()) == (states, shift_reduce, reduce_reduce)


@pytest.mark.parametrize("ending", ["", "\n", "\r\n", " # a comment"])
@pytest.mark.parametrize(
    ("words", "items"),
    [
        ("+ ++ +? <= << <<*", ["+", "++", "+?", "<=", "<<", "<<*"]),
        ("( a ) )*", ["(", "a", ")", ")*"]),
        ("(( a ))? (a +=)+", ["(( a ))?", "(a +=)+"]),
        ("a<+=+> -><+*>", ["(a ++ +=)", "(-> ** +)"]),
        ("a:@Some(x, y)@ a*:[xs] -> _", ["a", "a*", "->", "_"]),
    ],
)
def test_any_word_can_be_a_symbol(words, items, ending):
    text = f"terminals a + += <= << ( ) ->\nnonterminal S\ntopsym S\nS --> {words}{ending}"
    (alternative,) = grammar_of(text, "rustlr").rules[0].alternatives
    assert [spelled(item) for item in alternative.items] == items


def test_a_bar_splits_only_outside_braces():
    text = (
        DECLARATIONS + "S --> a { f(|x| { x }) } | b {} trailing {|} |c\nA ==> a {\n|\n}\n| b<==\n"
    )
    assert [len(rule.alternatives) for rule in grammar_of(text, "rustlr").rules] == [3, 2]


def test_a_word_names_a_directive_before_the_rules_and_a_rule_among_them():
    text = "terminal -->\nnonterminals S terminal\ntopsym S\nS --> terminal\n\n terminal --> -->\n"
    assert [rule.name.text for rule in grammar_of(text, "rustlr").rules] == ["S", "terminal"]


def test_labels_in_an_action_are_references():
    text = DECLARATIONS + 'S --> a:x b*:[ys] c:v@Some(w)@ { f(x, ys.x, "v", 0..v) }\n'
    action = grammar_of(text, "rustlr").rules[0].alternatives[0].items[-1]
    assert [marked(text, each.span) for each in action.references] == ["x", "ys", "v"]


def test_value_terminals_run_as_rustlrs_tokenizer_reads_them():
    language = compiled(LEDGER, "ledger.grammar")
    assert accepts(language, "open cash, bank_2; pay |-3 * (0x1F + 2)| to cash;")
    assert not accepts(language, "pay cash to 3;")


def test_error_is_an_ordinary_name():
    text = "terminals error\nnonterminal S\ntopsym S\nS --> error\n"
    assert accepts(compiled(text, "s.grammar"), "error")


@pytest.mark.parametrize(
    "rules",
    [
        "S --> a b c T\nT --> a\n",
        "S --> a b c d\n",
        "S -> a b c\n",
        "S ==>\n  a b c\nA --> a\n",
        "S --> a b c f(1) }\n",
        "S-->\nS --> a b c\n",
    ],
)
def test_each_fix_leaves_a_clean_file(rules):
    def diagnostics(text):
        return Document.parsed(load_bundled("rustlr"), text).diagnostics

    text = DECLARATIONS + rules
    (diagnostic,) = diagnostics(text)
    assert diagnostic.fixes
    assert [diagnostics(fixed(text, fix)) for fix in diagnostic.fixes] == [[]] * len(
        diagnostic.fixes
    )


@pytest.mark.parametrize(("recovery", "statements"), [("errsym ERROR", 4), ("resync ;", 2)])
def test_errok_parse_runs_a_grammar_with_its_own_recovery(recovery, statements, tmp_path, capsys):
    text = (HERE.parents[1] / "parser/classic/grammars/output.grammar").read_text("utf-8")
    grammar, sample = tmp_path / "output.grammar", tmp_path / "sample"
    grammar.write_text(text.replace("errsym ERROR", recovery))
    sample.write_text("cout << x; cout << y x; cout z; cout << y << z ;")
    options = ["--grammar", str(grammar), "--recovery", "rustlr", "--format", "json"]
    assert main(["parse", *options, str(sample)]) == 1
    (result,) = json.loads(capsys.readouterr().out)["files"]
    assert ([each["column"] for each in result["diagnostics"]], result["finished"]) == (
        [22, 30],
        True,
    )
    assert json.dumps(result["tree"]).count('"symbol": "STAT"') == statements
