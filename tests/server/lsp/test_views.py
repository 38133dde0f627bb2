"""The requests behind the views, through the real server."""

import pytest
from pygls.exceptions import JsonRpcException, JsonRpcInvalidParams

from errok.features.views.trial import MAX_SAMPLE

GRAMMAR = """\
%token WORD /[^\\s();#]+/
%skip /\\s+/
%skip COMMENT /#[^\\n]*/
%brackets '(' ')'
%%
lines : line* ;
line : item[first] ';' | error ';' ;
item : WORD | '(' item ')' ;
"""
PROJECT = '[[language]]\ngrammar = "words.errok"\nfiles = ["*.words"]\n'


async def tree(editor, text, at):
    editor.write("words.errok", GRAMMAR)
    editor.write("errok.toml", PROJECT)
    editor.open("a.words", text)
    await editor.diagnostics("a.words")
    return await editor.request("errok/syntaxTree", "a.words", at)


async def tried(editor, text, name="words.errok", **more):
    if name not in editor.texts:
        editor.open(name, GRAMMAR)
    return await editor.request("errok/tryGrammar", name, text=text, **more)


async def test_rows_mark_what_recovery_made_up_and_leave_out_white_space(editor):
    answer = await tree(editor, "# hi\n(😋 ;\n", at=6)
    assert [(row.depth, row.kind, row.symbol, row.label, row.text) for row in answer.rows] == [
        (0, "rule", "lines", None, ""),
        (1, "trivia", "COMMENT", None, "# hi"),
        (1, "rule", "line", None, ""),
        (2, "rule", "item", "first", ""),
        (3, "token", "'('", None, "("),
        (3, "rule", "item", None, ""),
        (4, "token", "WORD", None, "😋"),
        (3, "missing", "')'", None, ""),
        (2, "token", "';'", None, ";"),
    ]
    assert editor.marked("a.words", answer.rows[answer.current].range) == "😋"
    outside = {"line": 2**40, "character": -1}
    far = await editor.request("errok/syntaxTree", "a.words", position=outside)
    assert far.rows[far.current].symbol == "lines"


async def test_a_trial_depends_on_the_recovery(editor):
    repaired = await tried(editor, "😋; (b ;")
    assert [found.message for found in repaired.diagnostics] == ["missing `)`"]
    assert repaired.diagnostics[0].range.start.character in (5, 6)
    assert "missing" in {row.kind for row in repaired.rows}
    popped = await tried(editor, "😋; (b ;", recovery="bison")
    assert "error" in {row.kind for row in popped.rows}
    assert any(step.recovering and step.action.startswith("pop") for step in popped.trace)
    assert popped.finished
    assert not (await tried(editor, "(b", recovery="bison")).finished


async def test_a_trial_follows_the_grammar_and_its_imports(editor):
    editor.write("rules.y", "%token A B\n%%\ns: A ;\n")
    editor.open("top.errok", '%import "rules.y"\n')
    assert (await tried(editor, "B", "top.errok")).diagnostics
    editor.write("rules.y", "%token A B\n%%\ns: A | B ;\n")
    assert not (await tried(editor, "B", "top.errok")).diagnostics
    editor.open("rules.y", "%token A B\n%%\ns: B B ;\n")
    assert (await tried(editor, "B", "top.errok")).diagnostics


async def test_a_long_sample_is_refused(editor):
    with pytest.raises(JsonRpcException, match="3,000 characters"):
        await tried(editor, "a" * (MAX_SAMPLE + 1))


async def test_the_report_is_of_the_unsaved_text(editor):
    editor.write("a.y", "%%\nsaved: 'x' ;\n")
    editor.open("a.y", "%%\nsum: sum \"<script>\" sum | 'x' ;\n")
    html = (await editor.request("errok/report", "a.y")).html
    assert "&lt;script&gt;" in html
    assert "<script" not in html
    assert "saved" not in html


@pytest.mark.parametrize(
    ("method", "name", "text", "reason"),
    [
        ("errok/report", "a.y", "%%\na: b ;\n", "line 2: .*`b`"),
        ("errok/tryGrammar", "a.y", "%%\n\na: 'x' { ;\n", "line 3: "),
        ("errok/tryGrammar", "a.y", "%%\na: a | 'x' ;\n", "cannot run: line 2"),
        ("errok/report", "a.mc", "int a;\n", "not a grammar"),
        ("errok/syntaxTree", "a.txt", "text\n", "no working grammar"),
    ],
)
async def test_a_refusal_says_why(editor, method, name, text, reason):
    editor.open(name, text)
    with pytest.raises(JsonRpcException, match=reason):
        await editor.request(method, name, 0, text="")


async def test_bad_parameters_are_named(editor):
    with pytest.raises(JsonRpcInvalidParams, match="`recovery`"):
        await tried(editor, "", recovery="best")
    with pytest.raises(JsonRpcInvalidParams, match=r"`position\.line`"):
        await editor.request("errok/syntaxTree", "words.errok")


async def test_the_language_of_a_file_follows_the_project_file(editor):
    async def languages():
        return [await editor.request("errok/languageOf", name) for name in names]

    names = ["a.y", "deep/a.words", "a.json"]
    assert await languages() == ["bison", None, None]
    editor.write("words.errok", GRAMMAR)
    editor.write("errok.toml", PROJECT + '[[language]]\ngrammar = "json"\nfiles = ["a.json"]\n')
    assert await languages() == ["bison", "words", "json"]
