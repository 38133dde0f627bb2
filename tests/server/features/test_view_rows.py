"""The views stay short, whatever the text."""

import pytest

from errok.document import Document
from errok.features.views.tree_rows import MAX_ROWS, NEARBY, tree_rows
from errok.features.views.trial import MAX_SAMPLE, MAX_STEPS, trial
from errok_grammar.loading import load_bundled
from support.grammars import compiled


def rows_at(fixture, language="json"):
    """The rows, and the current one, with the cursor at `$0`."""
    document = Document.parsed(load_bundled(language), fixture.replace("$0", ""))
    rows, current = tree_rows(document, fixture.index("$0"))
    return rows, rows[current]


@pytest.mark.parametrize(
    ("fixture", "marked"),
    [("[$012  ]", "12"), ("[12$0  ]", "12"), ("[12 $0 ]", "[12  ]"), ("[12  ]$0", "]"), ("$0", "")],
)
def test_the_current_row_is_the_innermost_at_the_cursor(fixture, marked):
    _, current = rows_at(fixture)
    assert fixture.replace("$0", "")[current.start : current.end] == marked


def test_a_long_token_is_cut_and_its_control_characters_are_shown():
    _, current = rows_at("--[[\n\x1b$0" + "x" * 200 + "]]", "lua")
    assert current.text == "--[[\\n\\x1b" + "x" * 74 + "…"


def test_a_long_file_is_shown_around_the_cursor():
    half = '"something long",\n' * NEARBY
    rows, current = rows_at(f"[{half}$042,{half}0]")
    assert current.text == "42"
    assert [row.kind for row in rows].count("elided") == 2
    assert len(rows) < NEARBY


def test_a_deep_tree_has_a_bounded_number_of_rows():
    rows, current = rows_at("[" * 10_000 + "$042" + "]" * 10_000)
    assert current.text == "42"
    assert len(rows) == 2 * MAX_ROWS + 1
    assert min(row.depth for row in rows) == 0


def test_a_long_trace_is_cut():
    steps = trial(load_bundled("json"), "[" + "1," * (MAX_SAMPLE // 2 - 2) + "1]", "bison").steps
    assert len(steps) == MAX_STEPS + 1
    assert steps[-1].action.endswith("more steps")


def test_an_error_node_is_marked_whatever_the_grammar_calls_it():
    grammar = "terminals a E\nnonterminal S\ntopsym S\nerrsym E\nS --> E a\n"
    rows = trial(compiled(grammar, "g.grammar"), "?a", "rustlr").rows
    assert [row.kind for row in rows] == ["rule", "error", "token", "token"]
