"""After an edit, a grammar's findings are those of a fresh reading, for little work."""

import random
from collections import Counter

import pytest

from errok_grammar.bnf import expand
from errok_grammar.dialects import dialect_named
from errok_grammar.loading import load_bundled
from errok_grammar.source import GrammarSource
from errok_parser.diagnostics import Edit
from support.bison import source_of

FRAGMENTS = [
    *("T1", " T2 ", " r3 ", " new ", "\nnew: T0 ;\n", " | ", ";", ":", "{", "}", " { $$ = $2; } "),
    *("\n%token new\n", "\n%type <s> r2\n", " %prec T1 ", '"one"', "'", "/*", "\n", " <n> ", ","),
]


def long_grammar(rules):
    names = " ".join(f"r{number}" for number in range(rules))
    head = f'%token <n> T0 T1 "one" T2 SPARE\n%type <n> {names}\n%%\n'
    return head + "".join(
        f"r{number}: T{number % 3} | r{(number + 1) % rules} '+' T0 {{ $$ = $1 + $3; }} ;\n"
        for number in range(rules)
    )


def edited(source, edit):
    parse = load_bundled("bison").parser.reparse(source.parse, edit)
    return GrammarSource("bison", parse, previous=source)


@pytest.mark.parametrize("seed", range(8))
def test_any_edits_give_what_a_fresh_reading_gives(seed):
    rng = random.Random(seed)
    source, undo = source_of(long_grammar(36)), []
    for _ in range(40):
        if undo and rng.random() < 0.5:
            edit = undo.pop()
        else:
            start = rng.randrange(rng.choice([60, len(source.text) - 5]))
            edit = Edit(start, start + rng.choice([0, 0, 1, 4]), rng.choice(["", *FRAGMENTS]))
            undo.append(Edit(start, start + len(edit.text), source.text[start : edit.end]))
        source = edited(source, edit)
        if rng.random() < 0.8:  # an editor's server skips stale versions
            fresh = source_of(source.text)
            assert source.diagnostics == fresh.diagnostics, source.text
            assert source.grammar == fresh.grammar
            assert list(source.grammar.symbols) == list(fresh.grammar.symbols)


@pytest.fixture
def calls(monkeypatch):
    """How often each step of the Bison dialect runs."""
    counts, dialect = Counter(), dialect_named("bison")

    def count(name):
        step = getattr(dialect, name)
        monkeypatch.setattr(dialect, name, lambda *args: counts.update([name]) or step(*args))

    for name in ("lower", "check_rule", "check_declarations"):
        count(name)
    return counts


def test_an_edit_in_a_rule_costs_that_rule(calls):
    source = source_of(long_grammar(600))
    before = source.diagnostics
    calls.clear()
    at = source.text.index("r300: T0") + len("r300: T0")
    after = edited(source, Edit(at, at, " T1"))
    assert after.diagnostics == before
    assert after.table is source.table
    assert calls == {"lower": 1, "check_rule": 1}


def test_a_new_type_rechecks_only_the_rules_that_mention_its_symbol(calls):
    source = source_of(long_grammar(600))
    assert [each.code for each in source.diagnostics] == ["unused-token"]
    calls.clear()
    at = source.text.index(" r599\n")
    after = edited(source, Edit(at, at, " <s>"))
    assert [each.code for each in after.diagnostics] == ["unused-token", "type-clash"]
    assert calls["check_rule"] == 2


def test_an_edit_reuses_all_that_is_known_of_an_unchanged_import(calls):
    files = {"/base.y": long_grammar(50)}
    parser = load_bundled("errok").parser

    def version(text, previous=None):
        return GrammarSource("errok", parser.parse(text), "/top.errok", files.get, previous)

    first = version('%import "base.y"\n')
    assert len(first.grammar.rules) == 50
    calls.clear()
    second = version('%import "base.y"\n%token T0 /x/\n', first)
    assert second.grammar.rules[7] is first.grammar.rules[7]
    assert not calls

    moved = '\n\n%import "base.y"\n'
    third = version(moved, second)
    assert third.grammar == version(moved).grammar
    files["/base.y"] = long_grammar(20)
    assert len(version(moved, third).grammar.rules) == 20


def test_the_unplaced_grammar_moves_no_rule_and_means_the_same():
    source = source_of(long_grammar(40))
    after = edited(source, Edit(0, 0, "/* moved */\n"))
    assert after.unplaced_grammar.rules[30] is source.grammar.rules[30]
    assert expand(after.unplaced_grammar).rules == expand(after.grammar).rules


def test_rules_are_found_by_place_and_by_name_after_an_edit():
    source = edited(source_of(long_grammar(40)), Edit(0, 0, "/* moved */\n"))
    at = source.text.index("r20:")
    assert source.rule_at(at).name == ("r20", (at, at + 3))
    assert source.rule_at(0) is None
    assert source.rules_defining("r20") == [source.rule_at(at)]
    assert [rule.name.text for rule in source.rules_mentioning(["r20"])] == ["r19", "r20"]
