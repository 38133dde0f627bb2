"""Random edits through the real server, with every request at random places."""

import pytest
from lsprotocol import types
from lsprotocol.converters import get_converter
from pygls.exceptions import JsonRpcException
from pytest_lsp import client_capabilities

from errok.languages import RECOVERIES
from support.editor import Editor
from support.random_edits import SUFFIXES, edit_series, rounds, sample

AT_A_PLACE = ("hover", "definition", "documentHighlight", "completion", "prepareRename")
ON_THE_FILE = ("documentSymbol", "foldingRange", "codeLens", "formatting")
ON_A_RANGE = ("semanticTokens/range", "inlayHint", "rangeFormatting", "codeAction")
CONVERTER = get_converter()
OPTIONS = {"tabSize": 2, "insertSpaces": True}


async def answer(editor, method, name=None, at=None, **params):
    """A refusal is an answer. Any other error fails the test."""
    try:
        return await editor.request(method, name, at, **params)
    except JsonRpcException as error:
        assert error.code == types.LSPErrorCodes.RequestFailed, (method, at, editor.texts.get(name))
        return None


def whole_characters(text, offset):
    """No position lies between a CR and its LF."""
    return offset - (text[max(0, offset - 1) : offset + 1] == "\r\n")


async def ask_everything(editor, name, chance, near):
    text = editor.texts[name]

    def place():
        return whole_characters(text, chance.choice([near, chance.randint(0, len(text))]))

    async def ask(method, at=None, **params):
        return await answer(editor, f"textDocument/{method}", name, at, **params)

    for method in AT_A_PLACE:
        await ask(method, place())
    for method in ON_THE_FILE:
        await ask(method, options=OPTIONS)
    for method in ON_A_RANGE:
        range_ = editor.range(name, *sorted([place(), place()]))
        await ask(method, range=range_, options=OPTIONS, context={"diagnostics": []})
    await ask("selectionRange", positions=[editor.position(name, place())])
    await ask("rename", place(), newName=chance.choice(["other", "", "a b", "'", "end", "é"]))
    for found in await ask("references", place(), context={"includeDeclaration": True}) or ():
        assert editor.marked(name, found.range)
    for item in await ask("prepareCallHierarchy", place()) or ():
        for method in ("incomingCalls", "outgoingCalls"):
            await answer(editor, f"callHierarchy/{method}", item=CONVERTER.unstructure(item))
    await answer(editor, "workspace/symbol", query=text[place() :][:2])
    await answer(editor, "errok/syntaxTree", name, place())
    if chance.random() < 0.2:
        await answer(editor, "errok/report", name)
        tried, recovery = text[place() :][:40], chance.choice(RECOVERIES)
        await answer(editor, "errok/tryGrammar", name, text=tried, recovery=recovery)


async def patched(editor, name, data, result_id):
    """The semantic tokens after the server's delta, and their new id."""
    method = "textDocument/semanticTokens/full/delta"
    delta = await editor.request(method, name, previousResultId=result_id)
    for edit in delta.edits:
        data = [*data[: edit.start], *(edit.data or ()), *data[edit.start + edit.delete_count :]]
    return data, delta.result_id


async def play(editor, chance, suffix, text):
    name, twin, full = f"edited{suffix}", f"fresh{suffix}", "textDocument/semanticTokens/full"
    text = text.replace("\n", chance.choice(["\n", "\r\n"]))
    editor.open(name, text)
    tokens = await editor.request(full, name)
    data, result_id = list(tokens.data), tokens.result_id
    for number, (start, end, new) in enumerate(edit_series(chance, text, 6)):
        now = editor.texts[name]
        start, end = (whole_characters(now, min(at, len(now))) for at in (start, end))
        editor.edit(name, start, end, new)
        if number in (0, 5):  # the edits between reach the server in a burst
            await ask_everything(editor, name, chance, start + len(new))
            data, result_id = await patched(editor, name, data, result_id)
    for diagnostic in await editor.diagnostics(name):
        editor.marked(name, diagnostic.range)
    editor.open(twin, editor.texts[name])
    assert data == list((await editor.request(full, twin)).data)
    editor.close(name)
    editor.close(twin)


@pytest.mark.parametrize("chance", list(rounds(1, "sessions")))
async def test_every_request_is_answered_after_any_edits(chance, tmp_path):
    capabilities = client_capabilities("visual-studio-code")
    capabilities.general.position_encodings = [chance.choice(["utf-8", "utf-16", "utf-32"])]
    editor = Editor(tmp_path)
    entries = (f'[[language]]\ngrammar = "{n}"\nfiles = ["*{s}"]\n' for n, s in SUFFIXES.items())
    editor.write("errok.toml", "".join(entries))
    await editor.start(CONVERTER.unstructure(capabilities))
    try:
        for language, suffix in SUFFIXES.items():
            await play(editor, chance, suffix, sample(language))
    finally:
        await editor.stop()  # which fails if the server has logged an error
