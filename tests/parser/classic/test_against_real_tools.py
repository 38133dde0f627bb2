"""Our `bison` and `cup` against the parsers that those tools generate from the same file.

They must agree on every reduction, every reported token, the tree and the outcome. For a long run,
set ERROK_GRAMMARS to the number of grammars.
"""

import os
from random import Random

import pytest

from errok_parser.rules import ERROR
from errok_parser.tree import Node
from support.classic_runs import parser_for, run
from support.random_recoveries import Grammar, Rule, broken_inputs, made_up_grammar
from support.real_parsers import bison_text, cup_text, run_bison, run_cup

GRAMMAR_COUNT = int(os.environ.get("ERROK_GRAMMARS", "7"))
INPUT_COUNT = 100
BISON_SETTINGS = (
    *("", "", ""),
    "%define lr.default-reduction consistent",
    "%define lr.default-reduction accepting",
    "%define parse.lac full",
    "%define parse.lac full %define lr.default-reduction accepting",
)


def events(parser, tokens, recovery, sync=3):
    """What a real parser would print. Token N starts at offset 2N."""
    parse, steps = run(parser, "".join(f"{token} " for token in tokens), recovery, sync)
    if parse.diagnostics and parse.diagnostics[-1].code == "recovery-loop":
        return "loop"
    assert [d.start for d in parse.diagnostics] == [s.start for s in steps if s.kind == "report"]
    printed = [
        f"!{step.start // 2}" if step.kind == "report" else step.action[7:].split(",")[0]
        for step in steps
        if step.kind in ("report", "reduce")
    ]
    names = parser.definition.rules.names
    ending = tree(names, parse.root.children[0], 0) if parse.finished else "abort"
    return ";".join([*printed, ending])


def tree(names, element, offset):
    if not isinstance(element, Node):
        return str((offset + element.pad) // 2)
    if element.symbol == ERROR:
        return "error"
    parts = [names[element.symbol]]
    for child in element.children:
        parts.append(tree(names, child, offset))
        offset += child.width
    return f"({' '.join(parts)})"


def check_bison(folder, random, grammar, settings):
    text, inputs = bison_text(grammar, settings), broken_inputs(random, grammar, INPUT_COUNT)
    for tokens, line in zip(inputs, run_bison(folder, text, inputs), strict=True):
        expected = "loop" if line.endswith("loop") else line
        assert events(parser_for(text, "bison"), tokens, "bison") == expected, (grammar, tokens)


@pytest.mark.parametrize("seed", range(2 * GRAMMAR_COUNT))
def test_bison(seed, tmp_path):
    random, settings = Random(seed), BISON_SETTINGS[seed % len(BISON_SETTINGS)]
    check_bison(tmp_path, random, made_up_grammar(random), settings)


def test_cup(tmp_path):
    texts, jobs = {}, []
    for seed in range(GRAMMAR_COUNT):
        random, package = Random(seed), f"seed{seed}"
        grammar = made_up_grammar(random)
        texts[package] = cup_text(grammar, package)
        inputs = broken_inputs(random, grammar, INPUT_COUNT)
        jobs += [(package, tokens, random.choice((1, 2, 3, 3, 5))) for tokens in inputs]
    for job, line in zip(jobs, run_cup(tmp_path, texts, jobs), strict=True):
        package, tokens, sync = job
        assert events(parser_for(texts[package], "cup"), tokens, "cup", sync) == line, job


def test_bison_with_a_canonical_table(tmp_path):
    """Our table is LALR, and acts the same if it has no conflict."""
    bodies = {"top": ["", "top n0"], "n0": ["n1 F", "error F"], "n1": ["A", "n1 B A", "C n1 D"]}
    bodies["n1"].append("C error D")
    rules = [Rule(name, tuple(body.split())) for name in bodies for body in bodies[name]]
    check_bison(tmp_path, Random(0), Grammar(rules, []), "%define lr.type canonical-lr")
