"""Typing in an editor: text, positions and diagnostics stay in step with the server's."""

import random

import pytest

import errok

GRAMMAR = """\
%token NUM
%%
list : %empty | list other ;
item : NUM ';' { count($1); } ;
other : item ;
"""


def in_encoding(encoding):
    return {"general": {"positionEncodings": [encoding]}}


async def outline(editor, name):
    return [symbol.name for symbol in await editor.request("textDocument/documentSymbol", name)]


async def test_a_slip_gets_a_squiggle_and_costs_no_outline_until_it_is_mended(editor):
    editor.open("a.y", GRAMMAR)
    assert await editor.diagnostics("a.y") == []
    whole = await outline(editor, "a.y")
    assert {"list", "item", "other"} <= set(whole)

    editor.replace("a.y", "; }", "; ")
    [squiggle] = await editor.codes("a.y", "syntax")
    assert (squiggle.range.start.line, squiggle.severity, squiggle.source) == (3, 1, "errok")
    assert await outline(editor, "a.y") == whole

    editor.replace("a.y", "($1); ", "($1); }")
    assert await editor.diagnostics("a.y") == []


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "utf-32"])
async def test_positions_count_in_the_agreed_encoding(start_editor, encoding):
    editor = await start_editor(in_encoding(encoding))
    assert editor.offered.position_encoding == encoding
    for number, ending in enumerate(["\n", "\r\n", "\r"]):
        name = f"{number}.y"
        text = "/* \f \x85 \u2028 */\n%%\n\f\ns : /* é😀 */ 'a' /* 😀😀 */ tail ;\n"
        editor.open(name, text.replace("\n", ending))
        [found] = await editor.codes(name, "undefined-symbol")
        assert (found.range.start.line, editor.marked(name, found.range)) == (3, "tail")
        editor.replace(name, "tail", "/* 😀 */ other")
        [found] = await editor.codes(name, "undefined-symbol")
        assert editor.marked(name, found.range) == "other"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
async def test_any_series_of_edits_ends_as_a_fresh_parse_does(start_editor, encoding):
    editor = await start_editor(in_encoding(encoding), {"languages": ["json"]})
    chance = random.Random(7)
    pieces = ['"é😀"', "\n", "\r\n", ",", "[", "]", "{", '"k": ', "1", " ", ""]
    editor.open("a.json", "[\n" + '  {"😀": [1, 2, "three"]},\r\n' * 40 + "  null\n]\n")
    for burst in [1, 1, 3, 1, 2, 25, 1]:
        for _ in range(burst):
            text = editor.texts["a.json"]
            places = [i for i in range(len(text)) if text[i - 1 : i + 1] != "\r\n"]
            first = chance.randrange(len(places) - 4)
            start, end = places[first], places[first + chance.randrange(4)]
            editor.edit("a.json", start, end, chance.choice(pieces))
        served = await editor.diagnostics("a.json")
        fresh = errok.load("json").parse(editor.texts["a.json"])
        assert [(d.message, editor.marked("a.json", d.range)) for d in served] == [
            (d.message, fresh.text[d.start : d.end]) for d in fresh.diagnostics
        ]


async def test_a_change_may_replace_the_whole_text_or_hold_several_edits(editor):
    editor.open("a.y", GRAMMAR)
    changes = [
        {"text": "%%\ns : first ;\n"},
        {"range": {"start": {"line": 1, "character": 4}, "end": {"line": 1, "character": 9}}}
        | {"text": "second"},
    ]
    editor.versions["a.y"] = 2
    document = {"uri": editor.uri("a.y"), "version": 2}
    editor.notify("textDocument/didChange", textDocument=document, contentChanges=changes)
    [found] = await editor.codes("a.y", "undefined-symbol")
    assert "second" in found.message


async def test_closing_a_file_clears_its_diagnostics(editor):
    editor.open("a.y", "%%\ns : t ;\n")
    await editor.codes("a.y", "undefined-symbol")
    editor.close("a.y")
    await editor.codes("a.y")
    assert await editor.request("textDocument/documentSymbol", "a.y") is None


async def test_files_are_served_however_they_are_named(editor):
    for name, language in [
        ("untitled:Untitled-1", "bison"),
        ("untitled:Untitled-2", "yacc"),
        ("git:/old/parser.y?ref=HEAD", ""),
        ("file:///c%3A/My%20Code/caf%C3%A9.Y", ""),
        ("a folder/é #1.YY", "plaintext"),
    ]:
        editor.open(name, "\ufeff%%\ns : t ;\n", language)
        [found] = await editor.codes(name, "undefined-symbol")
        assert editor.marked(name, found.range) == "t"


async def test_json_and_lua_are_left_alone_unless_asked_for(start_editor):
    editor = await start_editor(options={"languages": ["lua"]})
    editor.open("a.json", "[1 2]", "json")
    editor.open("a.lua", "x = = 1", "lua")
    await editor.codes("a.lua", "syntax")
    assert {each.uri for each in editor.published} == {editor.uri("a.lua")}
    assert await editor.request("textDocument/documentSymbol", "a.json") is None


async def test_a_mark_that_bison_refuses_is_seen_on_disk_and_gone_after_a_clean_save(editor):
    editor.write("a.y", GRAMMAR.encode("utf-8-sig"))
    editor.open("a.y", GRAMMAR)
    await editor.codes("a.y", "encoding")
    editor.write("a.y", GRAMMAR)
    editor.notify("textDocument/didSave", textDocument={"uri": editor.uri("a.y")})
    await editor.codes("a.y")


async def test_fading_and_links_go_only_to_clients_that_take_them(start_editor):
    text = "%token UNUSED\n%left A\n%left A\n%%\ns : A ;\n"
    for capabilities, capable in [("visual-studio-code", True), ({}, False)]:
        editor = await start_editor(capabilities)
        editor.open("a.y", text)
        unused, redeclared = await editor.codes("a.y", "unused-token", "redeclared")
        assert (bool(unused.tags), bool(redeclared.related_information)) == (capable, capable)


async def test_the_width_of_a_quoted_character_follows_how_the_file_is_saved(editor):
    text = "%%\ns: 'é' ;\n"
    editor.write("a.y", text.encode("latin-1"))
    editor.open("a.y", text)
    await editor.codes("a.y")
    editor.write("a.y", text)
    editor.notify("textDocument/didSave", textDocument={"uri": editor.uri("a.y")})
    await editor.codes("a.y", "encoding")
