"""Each quick fix, asked of the real server and applied, makes its diagnostic go."""

import json
import re
import subprocess
import sys

import pytest
from lsprotocol.converters import get_converter

from errok.changes import applied
from errok.checking import analysed, is_ready_for_analysis
from errok.document import Document
from errok.features.fixes import fixes_in
from errok_grammar.dialects import dialect_of_path
from errok_grammar.loading import load_bundled
from errok_parser.diagnostics import Span
from support.features import fixture

CUP = "terminal NUM, PLUS;\nnon terminal sum;\n"
RUSTLR = "terminals NUM PLUS\nnonterminal sum\ntopsym sum\n"
TYPED = "%union { int n; }\n%type <n> s\n%%\ns: '(' item { $$ = $2; } ;\n"
ELSE = "%token IF ELSE X\n%%\ns: IF s | IF s ELSE s | X ;\n"

# A file, the code of its diagnostic, and words from the title of its fix.
CASES = [
    ("a.y", "%%\ns 'a'\n | 'b' ;\n", "syntax", "Insert"),
    ("a.errok", "%%\ns : ('a' | 'b' ;\n", "syntax", "Insert"),
    ("a.cup", "terminal A\nnon terminal s;\ns ::= A ;\n", "syntax", "Insert"),
    ("a.mc", "int f() {\n  return 1\n}\n", "syntax", "Insert"),
    ("b.y", "%token NUMBER\n%%\ns: NUMBER NUMBRE ;\n", "undefined-symbol", "Change"),
    ("b.cup", CUP + "sum ::= NUM PLUS summ | NUM ;\n", "undefined-symbol", "Change"),
    ("b.grammar", RUSTLR + "sum --> NUM PLUS summ | NUM\n", "undefined-symbol", "Change"),
    ("b.errok", "%%\ns : itme ;\nitem : 'a' ;\n", "undefined-symbol", "Change"),
    ("c.y", "%%\ns: NEW ;\n", "undefined-symbol", "Declare token"),
    ("typed-token.y", TYPED, "undefined-symbol", "Declare token `item` of type `<n>`"),
    ("typed-rule.y", TYPED, "undefined-symbol", "Create rule `item` of type `<n>`"),
    ("c.cup", CUP + "sum ::= NUM PLUS OTHER ;\n", "undefined-symbol", "Declare token"),
    ("c.grammar", RUSTLR + "sum --> NUM PLUS OTHER\n", "undefined-symbol", "Declare token"),
    ("c.errok", "%%\ns : NEW ;\n", "undefined-symbol", "Declare token"),
    ("d.y", "%%\ns: tail\n", "undefined-symbol", "Create rule"),
    ("d.cup", CUP + "sum ::= NUM PLUS tail ;\n", "undefined-symbol", "Create rule"),
    ("d.grammar", RUSTLR + "sum --> NUM PLUS tail\n", "undefined-symbol", "Create rule"),
    ("d.errok", "%%\ns : tail ;\n", "undefined-symbol", "Create rule"),
    ("dd.y", "%expect 0\n%%\ns: tail 'a' | 'a' ;\n", "undefined-symbol", "Create rule"),
    ("dd.errok", "%%\ns : tail* ;\n", "undefined-symbol", "Create rule"),
    ("e.y", "%token A B\n%%\ns: A ;\n", "unused-token", "Remove"),
    ("e.cup", CUP + "sum ::= NUM ;\n", "unused-token", "Remove"),
    ("e.grammar", RUSTLR + "sum --> NUM\n", "unused-token", "Remove"),
    ("e.errok", "%token A /a/ B /b/\n%%\ns : A ;\n", "unused-token", "Remove"),
    ("f.y", "%type <v> idle\n%%\ns: 'a' ;\nidle: 'a' { $$ = 1; } ;\n", "useless-rule", "Remove"),
    ("f.cup", CUP + "non terminal t;\nsum ::= NUM PLUS ;\nt ::= NUM ;\n", "useless-rule", "Remove"),
    (
        "f.grammar",
        "terminals A\nnonterminals s t\ntopsym s\ns --> A\nt --> A\n",
        "useless-rule",
        "Remove",
    ),
    ("f.errok", "%%\ns : 'a' ;\nidle : 'a' ;\n", "useless-rule", "Remove"),
    ("g.y", "%%\ns: s '+' s | 'a' ;\n", "shift-reduce", "precedence"),
    ("g.cup", CUP + "sum ::= sum PLUS sum | NUM ;\n", "shift-reduce", "precedence"),
    ("g.grammar", RUSTLR + "sum --> sum PLUS sum | NUM\n", "shift-reduce", "precedence"),
    ("g.errok", "%%\ns : s '+' s | 'a' ;\n", "shift-reduce", "precedence"),
    ("h.y", ELSE, "shift-reduce", "%expect"),
    (
        "i.y",
        "%%\np: %empty | p s ;\ns: 'a' e ';' ;\ne: 'n' | '(' e ')' | '(' error ')' ;\n",
        "recovery-gap",
        "error",
    ),
]


async def test_each_fix_clears_its_diagnostic(start_editor):
    capabilities = {
        "textDocument": {
            "codeAction": {"codeActionLiteralSupport": {"codeActionKind": {"valueSet": []}}}
        }
    }
    editor = await start_editor(capabilities)
    failures = []
    for name, text, code, title in CASES:
        editor.open(name, text)
        found = await editor.diagnostics(
            name, lambda ds, code=code: any(d.code == code for d in ds)
        )
        range_ = get_converter().unstructure(next(d.range for d in found if d.code == code))
        actions = await editor.request(
            "textDocument/codeAction", name, range=range_, context={"diagnostics": []}
        )
        action = next((each for each in actions if title in each.title), None)
        if action is None:
            failures.append((name, [each.title for each in actions]))
            continue
        assert action.diagnostics[0].code == code
        editor.write(name, editor.applied(name, action.edit.changes[editor.uri(name)]))
    assert not failures, str(failures)
    assert_clear(editor.folder)


def assert_clear(folder):
    """The whole check, conflicts included, finds neither the old diagnostic nor any error."""
    command = [
        sys.executable,
        "-m",
        "errok",
        "check",
        "--format",
        "json",
        *(case[0] for case in CASES),
    ]
    files = json.loads(subprocess.run(command, cwd=folder, capture_output=True).stdout)["files"]
    left = [
        (file["path"], found["message"])
        for file, (_, _, code, _) in zip(files, CASES, strict=True)
        for found in file["diagnostics"]
        if found["code"] == code or found["severity"] == "error"
    ]
    assert not left, str(left)


@pytest.mark.parametrize("newline", ["\r\n", "\r"])
@pytest.mark.parametrize("case", CASES, ids=lambda case: case[0])
def test_a_fix_ends_lines_as_the_file_does(case, newline):
    name, text = case[0], case[1].replace("\n", newline)
    document = Document.parsed(load_bundled(dialect_of_path(name) or "minic"), text)
    found = document.diagnostics
    if is_ready_for_analysis(document):
        found = found + analysed(document.source.grammar)
    for _, fix in fixes_in(document, found, Span(0, len(text))):
        assert set(re.findall(r"\r\n?|\n", applied(text, fix.edits))) == {newline}


@pytest.mark.parametrize(
    "slip",
    [
        "sum := NUM:n {: if (n) { f(n); } :}",
        "sum = NUM:n {: if (n) { f(n); } :}",
        "sum -> NUM:n {: if (n) { f(n); } :}",
        "sum ::= NUM:n {: if (n) { f(n); } }",
        "sum ::= NUM:n { if (n) { f(n); } :}",
        "sum ::= NUM:n { if (n) { f(n); } }",
        "sum ::= NUM:n if (n) { f(n); } :}",
        "sum ::= NUM:n {: if (n) { f(n); }",
    ],
)
def test_a_slip_in_what_cup_passes_over_is_mended_as_meant(slip):
    rest = "\n  | PLUS {: g(); :}\n  ;\n"
    document = fixture("cup", CUP + slip + rest).document
    error = next(each for each in document.diagnostics if each.code == "syntax")
    [(_, fix)] = fixes_in(document, [error], Span(error.start, error.end))
    assert applied(document.text, fix.edits) == CUP + "sum ::= NUM:n {: if (n) { f(n); } :}" + rest


def test_a_cup_arrow_on_its_own_line_is_mended():
    document = fixture("cup", CUP + "sum\n  := NUM PLUS ;\n").document
    fixes = [
        fix for _, fix in fixes_in(document, document.diagnostics, Span(0, len(document.text)))
    ]
    assert CUP + "sum\n  ::= NUM PLUS ;\n" in [applied(document.text, fix.edits) for fix in fixes]


def undefined_fixes(name, text):
    document = fixture(name, text).document
    found = [each for each in document.diagnostics if each.code == "undefined-symbol"]
    return {fix.title: fix for _, fix in fixes_in(document, found, Span(0, len(text)))}


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("cup", CUP + "sum ::= tail NUM PLUS | NUM ;\n"),
        ("cup", CUP + "terminal TODO_tail;\nsum ::= tail NUM PLUS | TODO_tail NUM | NUM ;\n"),
        ("rustlr", RUSTLR + "sum --> tail NUM PLUS | NUM\n"),
    ],
)
def test_a_created_rule_adds_no_conflict(name, text):
    fix = undefined_fixes(name, text)["create rule `tail`"]
    document = fixture(name, applied(text, fix.edits)).document
    assert document.diagnostics + analysed(document.source.grammar) == []


@pytest.mark.parametrize(
    ("name", "text", "token"),
    [
        ("cup", CUP + "sum ::= NUM %prec low ;\n", "low"),
        ("cup", CUP + "precedence left low;\nsum ::= NUM ;\n", "low"),
        ("rustlr", RUSTLR + "sum --> NUM<comma+>\n", "comma"),
        ("rustlr", RUSTLR + "sum --> NUM / NUM\n", "/"),
    ],
)
def test_no_rule_is_offered_where_only_a_token_fits(name, text, token):
    assert list(undefined_fixes(name, text)) == [f"declare token `{token}`"]


def test_a_misspelling_far_down_a_file_has_its_fix_too():
    document, cursor, _ = fixture("toy", "let total = 1;\n" + "a;\n" * 20 + "tot$0l;")
    [(_, fix)] = fixes_in(document, document.diagnostics, Span(cursor, cursor))
    assert applied(document.text, fix.edits).endswith("\ntotal;")
