"""`import errok`, and the shape of the tree that it and `errok parse` show."""

import random
import subprocess
import sys
from pathlib import Path

import pytest

import errok

GRAMMAR = r"""
%token NAME /[a-z]+/
%skip SPACE /\s+/
%skip COMMENT /#[^\n]*/
%outline function call[name]
%%
file : call* ;
call : NAME[name] '(' (argument (',' argument)*)? ')' tail ';' | error ';' ;
argument : NAME ;
tail : %empty ;
"""


@pytest.fixture(scope="module")
def calls(tmp_path_factory):
    path = tmp_path_factory.mktemp("api") / "calls.errok"
    path.write_text(GRAMMAR)
    return errok.load(path)


def shape(element):
    if isinstance(element, errok.Token):
        return f"<{element.symbol}>" if element.missing else element.text
    return [element.symbol, *map(shape, element.children)]


def test_lists_are_spliced_and_trivia_hangs_between_the_tokens_around_it(calls):
    tree = calls.parse(" f( a, b ) ; #c\ng();\n").tree
    first = ["call", "f", "(", " ", ["argument", "a"], ",", " ", ["argument", "b"], " ", ")"]
    first += [["tail"], " ", ";"]
    second = ["call", "g", "(", ")", ["tail"], ";"]
    assert shape(tree) == ["file", " ", first, " ", "#c", "\n", second, "\n"]
    call = tree.children[1]
    assert (call.start, call.text) == (1, "f( a, b ) ;")
    assert call.children[0] == errok.Token("NAME", "f", 1, 2, label="name")
    assert call == tree.children[1] != tree.children[5]


def test_recovery_shows_as_missing_tokens_and_error_nodes(calls):
    assert "<')'>" in shape(calls.parse("f(a;").tree.children[0])
    call = calls.parse("f(a) ) ;").tree.children[0]
    assert [e.text for e in call.walk() if e.symbol == "error"] == [")"]


@pytest.mark.parametrize("recovery", ["resilient", "bison", "cup", "rustlr", "panic"])
def test_any_tree_holds_the_text_with_true_offsets_and_no_trivia_at_a_nodes_edge(calls, recovery):
    chance = random.Random(5)
    pieces = ["f(a);", "g(a, b);\n", "f", "(", ")", ",", ";", " ", "#c\n", "?"]
    for _ in range(200):
        text = "".join(chance.choices(pieces, k=chance.randrange(14)))
        root, *elements = calls.parse(text, recovery=recovery).tree.walk()
        tokens = [element for element in elements if isinstance(element, errok.Token)]
        assert "".join(token.text for token in tokens) == root.text == text
        assert all(text[token.start : token.end] == token.text for token in tokens)
        for node in (element for element in elements if isinstance(element, errok.Node)):
            inside = [each for each in node.walk() if isinstance(each, errok.Token)]
            assert "".join(token.text for token in inside) == node.text
            assert not inside or not (inside[0].trivia or inside[-1].trivia)


def test_an_edit_gives_a_new_document_and_leaves_the_old_one_valid(calls):
    old = calls.parse("f();\ng(;\n")
    new = old.edit(7, 7, ")")
    assert (new.text, new.diagnostics) == ("f();\ng();\n", [])
    [found] = old.diagnostics
    assert (found.severity, found.code, found.line, found.column) == ("error", "syntax", 2, 3)
    assert old.outline == new.outline
    assert new.outline[1] == errok.Symbol("g", "function", 5, 6, 2, 1, [])


def test_mistakes_of_the_caller_raise(calls):
    with pytest.raises(ValueError, match="not a range"):
        calls.parse("f();").edit(3, 9, "")
    with pytest.raises(ValueError, match="recovery"):
        calls.parse("", recovery="best")
    with pytest.raises(TypeError, match="bytes"):
        calls.parse(b"")


def test_a_grammar_that_cannot_be_loaded_says_why(tmp_path):
    with pytest.raises(errok.GrammarError, match=r"no such file; the bundled languages are .*json"):
        errok.load("jsno")
    (tmp_path / "a.errok").write_text("%%\ns : missing ;\n")
    with pytest.raises(errok.GrammarError, match="line 2") as caught:
        errok.load(tmp_path / "a.errok")
    assert [(d.code, d.column) for d in caught.value.diagnostics] == [("undefined-symbol", 5)]


def test_neither_the_api_nor_a_check_loads_the_protocol(tmp_path):
    (tmp_path / "a.y").write_text("%%\ns : 'a' ;\n")
    program = (
        "import sys, errok, errok.cli\n"
        "[getattr(errok, name) for name in errok.__all__]\n"
        "assert errok.cli.main(['check', 'a.y']) == 0\n"
        "assert not {'pygls', 'lsprotocol', 'asyncio', 'pathspec'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", program], cwd=tmp_path, check=True)


def test_the_example_in_the_manual_runs():
    page = (Path(__file__).parents[2] / "docs" / "python.md").read_text(encoding="utf-8")
    exec(page.split("```python")[1].split("```")[0], {})
    assert all(f"| `{name}" in page for name in errok.__all__)


@pytest.mark.parametrize(
    ("language", "before", "ours", "theirs", "after"),
    [
        ("json", '{"a": 1,', '"b": 2', '"b": 3', "}"),
        ("lua", "local x", "if a then", "if b then", "end"),
        ("bison", "%%", "s : 'a' ;", "s : 'b' ;", ""),
        ("errok", "%%\ns", ": 'a'", ": 'b'", ";"),
        ("cup", "terminal A;\nnon terminal s;", "s ::= A;", "s ::= A A;", ""),
        ("rustlr", "terminal a\nnonterminal S\ntopsym S", "S --> a", "S --> a a", "EOF"),
    ],
)
@pytest.mark.parametrize("ending", ["\n", "\r\n"])
def test_a_merge_conflict_is_one_error_that_names_it(language, before, ours, theirs, after, ending):
    text = f"{before}\n<<<<<<< HEAD\n{ours}\n=======\n{theirs}\n>>>>>>> topic\n{after}\n"
    document = errok.load(language).parse(text.replace("\n", ending))
    [found] = [d for d in document.diagnostics if d.severity == "error"]
    assert "merge conflict" in found.message
    assert document.text[found.start : found.end] == "<<<<<<<"


def test_markers_in_a_comment_are_no_conflict():
    text = "--[[\n<<<<<<< HEAD\n=======\n>>>>>>> topic\n]]\nx = = 1"
    assert [found.line for found in errok.load("lua").parse(text).diagnostics] == [6]


def test_trees_are_equal_by_content():
    json = errok.load("json")
    old = json.parse('[1, {"a": 2}] ')
    edited, fresh = old.edit(1, 2, "7"), json.parse('[7, {"a": 2}] ')
    assert edited.tree == fresh.tree != old.tree
    assert hash(edited.tree) == hash(fresh.tree)
    assert old.edit(13, 14, "\n").tree != old.tree
    deep = "[" * 5000 + "]" * 5000
    assert json.parse(deep).tree == json.parse(deep).tree
