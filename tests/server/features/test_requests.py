"""Every feature through the real server, on broken text, for a rich client and a bare one."""

import random

import pytest
from lsprotocol import types
from lsprotocol.converters import get_converter
from pygls.exceptions import JsonRpcException

from support.features import TOY

GRAMMAR = """%token NUM "number"
%%
/* 😀 *one*
   two */ sum
  : NUM
  | sum '+' /* é */ term { f($3); }
  ;
broken: ] NUM ;
term: "number" ;
"""
TERM = GRAMMAR.index("term")
KINDS = ["function", "enumMember", "comment", "keyword", "string", "operator", "variable"]


def rich(encoding="utf-16"):
    tokens = {
        "requests": {},
        "tokenTypes": KINDS,
        "tokenModifiers": ["declaration"],
        "formats": ["relative"],
    }
    return {
        "general": {"positionEncodings": [encoding]},
        "experimental": {"commands": ["errok.showReferences"]},
        "workspace": {"workspaceEdit": {"documentChanges": True}},
        "textDocument": {
            "definition": {"linkSupport": True},
            "documentSymbol": {"hierarchicalDocumentSymbolSupport": True},
            "hover": {"contentFormat": ["markdown"]},
            "rename": {"prepareSupport": True},
            "semanticTokens": tokens,
        },
    }


def decoded(editor, name, data):
    """Each semantic token's text and type."""
    found, line, column = [], 0, 0
    kinds = editor.offered.semantic_tokens_provider.legend.token_types
    for at in range(0, len(data), 5):
        down, right, length, kind, _ = data[at : at + 5]
        line, column = line + down, right if down else column + right
        range_ = types.Range(types.Position(line, column), types.Position(line, column + length))
        found.append((editor.marked(name, range_), kinds[kind]))
    return found


async def test_a_rich_client_in_a_broken_grammar(start_editor):
    editor = await start_editor(rich())
    editor.write("other.errok", "%%\nterminus : 'a' ;\n")
    editor.open("a.y", GRAMMAR)
    whole = editor.range("a.y", 0, len(GRAMMAR))

    async def ask(method, at=None, **params):
        return await editor.request(f"textDocument/{method}", "a.y", at, **params)

    def texts(found):
        return [editor.marked("a.y", each.range) for each in found]

    symbols = await ask("documentSymbol")
    assert [editor.marked("a.y", s.selection_range) for s in symbols] == [
        "NUM",
        "sum",
        "broken",
        "term",
    ]
    found = await editor.request("workspace/symbol", query="trm")
    assert [symbol.name for symbol in found] == ["term", "terminus"]
    assert [(f.start_line, f.end_line, f.kind) for f in await ask("foldingRange")] == [
        (2, 3, "comment"),
        (3, 6, None),
    ]
    [selection] = await ask("selectionRange", positions=[editor.position("a.y", TERM)])
    assert texts([selection, selection.parent]) == ["term", "sum '+' /* é */ term { f($3); }"]

    [link] = await ask("definition", GRAMMAR.index("$3"))
    assert [editor.marked("a.y", r) for r in (link.origin_selection_range, link.target_range)] == [
        "$3",
        "term",
    ]
    uses = await ask("references", 8, context={"includeDeclaration": False})
    assert texts(uses) == ['"number"', "NUM", "NUM", '"number"']
    assert [each.kind for each in await ask("documentHighlight", TERM)] == [2, 3]
    assert "😀 \\*one\\*" in (await ask("hover", GRAMMAR.index("sum"))).contents.value
    [hint] = await ask("inlayHint", range=whole)
    assert (hint.label, hint.position.line) == ("term", 5)
    lens = (await ask("codeLens"))[-1].command
    assert (lens.title, lens.command) == ("1 use", "errok.showReferences")

    [item] = await ask("prepareCallHierarchy", TERM)
    [call] = await editor.request(
        "callHierarchy/incomingCalls", item=get_converter().unstructure(item)
    )
    [_, back] = await editor.request(
        "callHierarchy/outgoingCalls", item=get_converter().unstructure(call.from_)
    )
    assert (call.from_.name, back.to.name, editor.marked("a.y", back.from_ranges[0])) == (
        "sum",
        "term",
        "term",
    )

    items = (await ask("completion", GRAMMAR.index("$3") + 1)).items
    assert (items[0].label, items[0].detail) == ("$term", "term")
    assert texts([items[0].text_edit]) == ["$"]

    assert (await ask("prepareRename", TERM)).placeholder == "term"
    [change] = (await ask("rename", TERM, newName="atom")).document_changes
    assert change.text_document.version == 1
    assert editor.applied("a.y", change.edits) == GRAMMAR.replace("term", "atom")
    with pytest.raises(JsonRpcException, match="`sum` is already a rule"):
        await ask("rename", TERM, newName="sum")

    options = {"tabSize": 4, "insertSpaces": True}
    assert await ask("formatting", options=options) is None
    assert "because of line 8" in editor.client.messages[-1].message
    editor.replace("a.y", "] ", "")
    text = editor.texts["a.y"]
    last = editor.range("a.y", text.rindex("term"), len(text))
    in_range = editor.applied("a.y", await ask("rangeFormatting", range=last, options=options))
    assert in_range == text.replace("term:", "term :")
    assert "\n\nbroken : NUM ;" in editor.applied("a.y", await ask("formatting", options=options))


async def test_a_bare_client_gets_the_plain_forms(start_editor):
    editor = await start_editor({}, {"languages": ["json"]})
    assert editor.offered.semantic_tokens_provider is None
    assert editor.offered.code_action_provider is None
    assert editor.offered.rename_provider is True
    editor.open("a.y", GRAMMAR)
    [location] = await editor.request("textDocument/definition", "a.y", TERM)
    assert location.range.start.line == 8
    shown = (await editor.request("textDocument/hover", "a.y", GRAMMAR.index("sum"))).contents
    assert (shown.kind, "😀 *one*" in shown.value) == ("plaintext", True)
    edit = await editor.request("textDocument/rename", "a.y", TERM, newName="atom")
    assert len(edit.changes[editor.uri("a.y")]) == 2
    assert (await editor.request("textDocument/codeLens", "a.y"))[0].command.command == ""
    items = (await editor.request("textDocument/completion", "a.y", TERM)).items
    assert max(item.kind for item in items) <= types.CompletionItemKind.Reference
    editor.open("a.json", '{"a": {"": 1}}')
    symbols = await editor.request("textDocument/documentSymbol", "a.json")
    assert [(s.name, s.container_name, s.kind <= 18) for s in symbols] == [
        ("a", None, True),
        ('""', "a", True),
    ]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
async def test_semantic_tokens_in_full_by_range_and_by_delta(start_editor, encoding):
    editor = await start_editor(rich(encoding))
    editor.open("a.y", GRAMMAR.replace("\n", "\r\n"))

    async def ask(kind, **params):
        return await editor.request(f"textDocument/semanticTokens/{kind}", "a.y", **params)

    tokens = decoded(editor, "a.y", (await ask("full")).data)
    assert tokens[4:7] == [
        ("/* 😀 *one*", "comment"),
        ("   two */", "comment"),
        ("sum", "function"),
    ]
    assert tokens.count(("NUM", "enumMember")) == 3
    at = editor.texts["a.y"].index("/* é")
    part = await ask("range", range=editor.range("a.y", at, at + 10))
    assert decoded(editor, "a.y", part.data) == [("/* é */", "comment"), ("term", "function")]

    end = len(editor.texts["a.y"])
    editor.edit("a.y", end, end, "".join(f"r{n}: NUM /* 😀 */ r{n + 1} ;\n" for n in range(400)))
    last = await ask("full")
    data, chance = list(last.data), random.Random(1)
    for _ in range(10):
        at = editor.texts["a.y"].index(" NUM", chance.randrange(9000))
        editor.edit("a.y", at, at, chance.choice([" sum", "\n", " ]", " /* é\n */"]))
        last = await ask("full/delta", previousResultId=last.result_id)
        for edit in last.edits:
            assert len(edit.data) <= 20
            data[edit.start : edit.start + edit.delete_count] = edit.data
    text = editor.texts["a.y"]
    editor.close("a.y")
    editor.open("a.y", text)
    assert data == list((await ask("full/delta", previousResultId="unknown")).data)


async def test_a_users_language_gets_the_features_from_its_roles(start_editor):
    editor = await start_editor(rich())
    editor.write("toy.errok", TOY)
    editor.write("errok.toml", '[[language]]\ngrammar = "toy.errok"\nfiles = ["*.toy"]\n')
    text = "fn twice(n) {\n  let sum = n + n\n  return sum;\n}\ntwice(nothing);\n"
    editor.open("a.toy", text)
    await editor.codes("a.toy", "syntax", "undefined-symbol")
    use = text.rindex("sum")

    async def ask(method, at=None, **params):
        return await editor.request(f"textDocument/{method}", "a.toy", at, **params)

    [symbol] = await ask("documentSymbol")
    assert (symbol.name, symbol.children[0].name) == ("twice", "sum")
    assert ("n", "parameter") in decoded(editor, "a.toy", (await ask("semanticTokens/full")).data)
    assert (await ask("definition", use))[0].target_range.start.line == 1
    assert len(await ask("references", use, context={"includeDeclaration": True})) == 2
    assert "let sum = n + n" in (await ask("hover", use)).contents.value
    assert {item.label for item in (await ask("completion", use)).items} == {
        "sum",
        "n",
        "twice",
        "print",
    }
    [change] = (await ask("rename", use, newName="total")).document_changes
    assert editor.applied("a.toy", change.edits) == text.replace("sum", "total")
    assert [(fold.start_line, fold.end_line) for fold in await ask("foldingRange")] == [(0, 2)]
    assert not await ask("codeLens")
