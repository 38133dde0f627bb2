"""A grammar and an errok.toml make a language, which follows every change to either."""

from support.editor import until

GRAMMAR = """\
%token NAME /[a-z]+/
%outline variable binding[NAME]
%%
file : binding* ;
binding : "let" NAME ';' ;
"""
PROJECT = '[[language]]\ngrammar = "lets.errok"\nfiles = ["*.lets"]\n'


def write_language(editor, folder="."):
    editor.write(f"{folder}/lets.errok", GRAMMAR)
    editor.write(f"{folder}/errok.toml", PROJECT)


async def outline(editor, name):
    symbols = await editor.request("textDocument/documentSymbol", name)
    return symbols and [symbol.name for symbol in symbols]


async def test_an_unsaved_grammar_serves_and_a_broken_one_leaves_the_last_good(start_editor):
    editor = await start_editor({"workspace": {"semanticTokens": {"refreshSupport": True}}})
    write_language(editor)
    editor.open("a.lets", "let x; var y;")
    await editor.codes("a.lets", "syntax")

    editor.open("lets.errok")
    editor.replace("lets.errok", '"let"', '("let" | "var")')
    await editor.codes("a.lets")
    assert await outline(editor, "a.lets") == ["x", "y"]
    assert "workspace/semanticTokens/refresh" in editor.asked

    editor.asked.clear()
    editor.replace("lets.errok", '"var")', '"var"')
    await editor.codes("lets.errok", "syntax")
    editor.edit("a.lets", 0, 0, "var z; ")
    await editor.codes("a.lets")
    assert await outline(editor, "a.lets") == ["z", "x", "y"]

    editor.close("lets.errok")  # without saving
    await editor.diagnostics("a.lets", lambda found: found and "`var`" in found[0].message)


async def test_changes_on_disk_take_effect_though_the_client_watches_nothing(start_editor):
    editor = await start_editor({})
    editor.open("src/a.lets", "let x; let")
    assert await outline(editor, "src/a.lets") is None

    write_language(editor)
    await editor.codes("src/a.lets", "syntax")

    editor.write("base.y", "%token NAME\n%%\nfile : %empty | file \"let\" | file NAME ';' ;\n")
    editor.write("lets.errok", '%import "base.y"\n%token NAME /[a-z]+/\n')
    await editor.codes("src/a.lets")

    editor.write("base.y", "%token NAME\n%%\nfile : \"let\" NAME ';' ;\n")
    await editor.codes("src/a.lets", "syntax")

    (editor.folder / "errok.toml").unlink()
    await editor.codes("src/a.lets")
    assert await outline(editor, "src/a.lets") is None


async def test_a_grammar_that_never_worked_shows_its_fault_though_it_is_closed(editor):
    write_language(editor)
    editor.write("lets.errok", GRAMMAR.replace("binding*", "bindings*"))
    editor.open("a.lets", "let x;")
    [notice] = await editor.codes("a.lets", "unusable-grammar")
    assert "lets.errok" in notice.message
    [fault] = await editor.codes("lets.errok", "undefined-symbol")
    assert fault.range.start.line == 3

    editor.write("lets.errok", GRAMMAR)
    await editor.codes("a.lets")
    await editor.codes("lets.errok")


async def test_a_grammar_broken_before_its_first_use_serves_as_it_was_saved(editor):
    write_language(editor)
    editor.open("lets.errok", GRAMMAR + "((")
    editor.open("a.lets", "let x;")
    assert await outline(editor, "a.lets") == ["x"]


async def test_a_mistake_in_the_project_file_is_on_its_line_open_or_not(editor):
    write_language(editor)
    editor.write("errok.toml", PROJECT + 'recovery = "bisson"\n')
    editor.open("a.lets", "let x")
    [mistake] = await editor.codes("errok.toml", "configuration")
    assert mistake.range.start.line == 3
    await editor.codes("a.lets", "syntax")

    editor.open("errok.toml")
    editor.replace("errok.toml", '"bisson"', '"bison')
    await editor.codes("errok.toml", "syntax")
    assert await outline(editor, "a.lets") == ["x"]
    editor.replace("errok.toml", 'recovery = "bison', '[check]\ndisable = ["syntax"]')
    await editor.codes("errok.toml")
    await editor.codes("a.lets")


async def test_an_importing_grammar_follows_what_it_imports(editor):
    editor.open("top.errok", '%import "base.y"\n%token N /[0-9]+/\n')
    await editor.diagnostics("top.errok", lambda found: "bad-import" in [d.code for d in found])
    editor.open("base.y", "%token N\n%%\ns : N ;\n")
    await editor.codes("top.errok")
    editor.replace("base.y", "s : N", "s : N | s s")
    await editor.codes("top.errok", "shift-reduce")


async def test_languages_of_several_folders_work_side_by_side(editor, tmp_path_factory):
    other = tmp_path_factory.mktemp("other folder")
    added = [{"uri": other.as_uri(), "name": "other"}]
    editor.notify("workspace/didChangeWorkspaceFolders", event={"added": added, "removed": []})
    write_language(editor)
    write_language(editor, other)
    editor.write(other / "lets.errok", GRAMMAR.replace("let", "var").replace("binding", "entry"))
    editor.write(
        other / "errok.toml", PROJECT + '[[language]]\ngrammar = "json"\nfiles = ["*.json"]'
    )
    here, there, data = "a.lets", (other / "a.lets").as_uri(), (other / "a.json").as_uri()
    for name in (here, there, data):
        editor.open(name, "var x;")
    await editor.codes(here, "syntax")
    await editor.codes(there)
    assert await editor.diagnostics(data)
    found = await editor.request("workspace/symbol", query="entry")
    assert {symbol.location.uri for symbol in found} == {(other / "lets.errok").as_uri()}
    await until(lambda: "client/registerCapability" in editor.asked)


async def test_a_rename_reaches_a_closed_grammar_that_imports_this_one(editor):
    editor.write("base.y", "%token N\n%%\ns : N ;\n")
    editor.write("deep/top.errok", '%import "../base.y"\n%token N /[0-9]+/\n')
    editor.open("base.y")
    edit = await editor.request("textDocument/rename", "base.y", 7, newName="NUM")
    changed = {each.text_document.uri for each in edit.document_changes}
    assert changed == {editor.uri("base.y"), editor.uri("deep/top.errok")}


async def test_a_folder_with_accents_is_found_in_an_ascii_locale(start_editor, monkeypatch):
    for name, value in {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}.items():
        monkeypatch.setenv(name, value)
    editor = await start_editor()
    write_language(editor, "café")
    editor.open("café/a.lets", "let x;")
    assert await outline(editor, "café/a.lets") == ["x"]
