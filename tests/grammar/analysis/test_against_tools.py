"""Seeded random grammars, judged by the real Bison and CUP."""

import re
import subprocess
from xml.etree import ElementTree

import pytest

from errok.report.facts import Report
from errok_parser.tables.deriving import usefulness_of
from support.grammars import findings, grammar_of, marked
from support.outside_programs import require
from support.random_conflicts import as_bison, as_cup, as_rules, sketch


def run_bison(text, folder):
    (folder / "g.y").write_text(text)
    command = [require("bison"), "-Wall", "-fno-caret", "--xml=g.xml", "g.y"]
    return subprocess.run(command, cwd=folder, capture_output=True, text=True, env={"LC_ALL": "C"})


def count_in(output, kind):
    found = re.search(rf"(\d+) {kind} conflict", output)
    return int(found[1]) if found else 0


def compare_with_bison(text, folder):
    said = run_bison(text, folder).stderr
    states = ElementTree.parse(folder / "g.xml").findall("automaton/state")
    report = Report(grammar_of(text))
    assert report.state_count == len(states)
    assert list(report.totals.values()) == [
        count_in(said, "shift/reduce"),
        count_in(said, "reduce/reduce"),
    ]
    found = findings(text)

    def ours(words):
        matching = [each for each in found if re.search(words, each.message)]
        return [marked(text, place) for each in matching for place in (each, *each.related)]

    assert set(ours("^`.*(never|only by)")) == set(re.findall(r"useless in grammar: (\w+)", said))
    assert len(ours("never reduced|never runs")) == said.count("useless in parser")
    idle = re.findall(r"useless precedence (?:and associativity )?for ([^\s,]+)", said)
    untied = re.findall(r"useless associativity for ([^\s,]+)", said)
    assert set(ours("the precedence of")) == set(idle)
    assert set(ours("the associativity of")) == set(untied)


def compare_with_cup(text, folder):
    command = [require("cup"), "-expect", "100000"]
    done = subprocess.run(command, input=text, cwd=folder, capture_output=True, text=True)
    said = done.stdout + done.stderr
    report = Report(grammar_of(text, "cup"))
    assert report.state_count == int(re.search(r"(\d+) unique parse states", said)[1])
    assert list(report.totals.values()) == [
        said.count("Shift/Reduce conflict found"),
        said.count("Reduce/Reduce conflict found"),
    ]


@pytest.mark.parametrize("seed", range(80))
def test_bison_agrees(seed, tmp_path):
    grammar = sketch(seed, ("left", "right", "nonassoc", "precedence"))
    compare_with_bison(as_bison(grammar), tmp_path)


def is_all_useful(seed):
    rules = as_rules(sketch(seed))
    return len(usefulness_of(rules).useful) == len(rules.productions)


# With a useless rule in the grammar, Bison 3.8 can lose lookaheads in these tables, or abort.
@pytest.mark.parametrize("seed", list(filter(is_all_useful, range(50))))
@pytest.mark.parametrize("table", ["ielr", "canonical-lr"])
def test_bison_agrees_on_other_tables(table, seed, tmp_path):
    grammar = sketch(seed, ("left", "right", "nonassoc", "precedence"))
    compare_with_bison(f"%define lr.type {table}\n{as_bison(grammar)}", tmp_path)


@pytest.mark.parametrize("seed", range(20))
def test_cup_agrees(seed, tmp_path):
    compare_with_cup(as_cup(sketch(seed)), tmp_path)


CUT_OFF = "%left 'a'\n%%\ns: t 'a' ;\nt: %empty %prec 'a' | 'a' u ;\nu: 'b' | 'b' ;\n"


@pytest.mark.parametrize(
    "text",
    [
        CUT_OFF,
        "%define lr.keep-unreachable-state\n" + CUT_OFF,
        "%define lr.keep-unreachable-state false\n" + CUT_OFF,
        "%start a b\n%%\na: 'x' | a a ;\nb: a 'y' | 'z' ;\n",
        "%%\ns: { one(); } 'a' 'b' | { two(); } 'a' 'c' | 'a' ;\n",
        "%no-default-prec\n%left '+'\n%%\ne: e '+' e | 'x' ;\n",
        "%token EOF 0\n%%\ns: 'a' | 'a' EOF ;\n",
    ],
)
def test_bison_agrees_on_rare_features(text, tmp_path):
    compare_with_bison(text, tmp_path)


SHIFT = "e: e '+' e | 'x' ;"
BOTH = "e: e '+' e | a | b ; a: 'x' | 'y' ; b: 'x' 'z' | 'w' | 'w' 'w' | c ; c: 'q' | 'q' ;"


@pytest.mark.parametrize("glr", ["", "%glr-parser"])
@pytest.mark.parametrize(
    "text",
    [
        *(
            f"{head}\n%%\n{rules}"
            for rules in (SHIFT, BOTH)
            for head in ("%expect 1", "%expect 0", "%expect 2", "%expect-rr 2")
        ),
        f"%expect 1\n%expect-rr 2\n%%\n{BOTH}",
        "%%\ne: e '+' e %expect 1 | 'x' ;",
        "%%\ne: e '+' e %expect 2 | 'x' ;",
        "%%\ne: e '+' e | 'x' %expect 1 ;",
        "%%\ne: 'x' %expect-rr 1 | 'x' ;",
        "%%\ne: 'x' %expect 0 | 'x' ;",
        "%%\ns: s 'a' ;",
    ],
)
def test_an_error_is_what_bison_refuses(glr, text, tmp_path):
    text = f"{glr}\n{text}\n"
    refused = run_bison(text, tmp_path).returncode != 0
    assert any(found.severity == "error" for found in findings(text)) == refused
