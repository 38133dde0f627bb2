"""Conflicts come from a worker process, and stay put while the user types."""

import psutil

from support.editor import until

AMBIGUOUS = "%token NUM\n%%\nsum : sum '+' sum | NUM ;\n"
PULLING = {"textDocument": {"diagnostic": {}}}
PULLING_AGAIN = PULLING | {"workspace": {"diagnostics": {"refreshSupport": True}}}


def codes_in(diagnostics):
    return [found.code for found in diagnostics]


async def test_a_conflict_moves_with_the_text_never_flickers_and_goes_with_its_cure(editor):
    editor.open("a.y", AMBIGUOUS)
    [conflict] = await editor.codes("a.y", "shift-reduce")
    marked = editor.marked("a.y", conflict.range)
    assert "•" in conflict.message
    editor.published.clear()

    for offset, key in enumerate("%token <x> /* é */ NUM\n"):
        editor.edit("a.y", offset, offset, key)
        [moved] = [d for d in await editor.diagnostics("a.y") if d.code == "shift-reduce"]
        assert editor.marked("a.y", moved.range) == marked
    assert all("shift-reduce" in codes_in(each.diagnostics) for each in editor.published)

    editor.replace("a.y", "%%", "%left '+'\n%%")
    await editor.diagnostics("a.y", lambda found: "shift-reduce" not in codes_in(found))


async def test_a_conflict_comes_back_when_its_text_is_cut_and_pasted(editor):
    editor.open("a.y", AMBIGUOUS)
    await editor.codes("a.y", "shift-reduce")
    editor.edit("a.y", 0, len(AMBIGUOUS), "")
    editor.edit("a.y", 0, 0, AMBIGUOUS)
    editor.notify("textDocument/didSave", textDocument={"uri": editor.uri("a.y")})
    [conflict] = await editor.codes("a.y", "shift-reduce")
    assert "'+'" in editor.marked("a.y", conflict.range)


async def test_the_worker_has_low_priority_and_is_replaced_when_killed(editor):
    editor.open("a.y", AMBIGUOUS)
    await editor.codes("a.y", "shift-reduce")
    [worker] = editor.process.children()
    assert psutil.WINDOWS or worker.nice() == min(editor.process.nice() + 10, 19)
    worker.kill()
    editor.replace("a.y", "%%", "%left '+'\n%%")
    await editor.codes("a.y")
    await until(lambda: [child != worker for child in editor.process.children()] == [True])


async def test_no_code_in_the_open_folder_runs(start_editor, tmp_path):
    for module in ("json", "pickle", "queue", "signal", "struct", "pygls", "sitecustomize"):
        (tmp_path / f"{module}.py").write_text("open('ran', 'w')")
    editor = await start_editor()
    editor.open("a.y", AMBIGUOUS)
    await editor.codes("a.y", "shift-reduce")
    assert not (tmp_path / "ran").exists()


async def test_a_client_that_pulls_is_told_when_to_pull_again_and_gets_no_push(start_editor):
    editor = await start_editor(PULLING_AGAIN)
    assert editor.offered.diagnostic_provider
    editor.open("a.y", AMBIGUOUS)
    await until(lambda: "workspace/diagnostic/refresh" in editor.asked)
    report = await editor.request("textDocument/diagnostic", "a.y")
    assert codes_in(report.items) == ["shift-reduce"]
    again = await editor.request(
        "textDocument/diagnostic", "a.y", previousResultId=report.result_id
    )
    assert again.kind == "unchanged"
    assert editor.published == []


async def test_a_client_that_cannot_be_told_so_gets_each_diagnostic_once(start_editor):
    editor = await start_editor(PULLING)
    editor.open("a.y", "%token UNUSED\n" + AMBIGUOUS)
    report = await editor.request("textDocument/diagnostic", "a.y")
    assert codes_in(report.items) == ["unused-token"]
    await editor.codes("a.y", "shift-reduce")


async def test_the_project_says_how_many_conflicts_to_expect(editor):
    editor.open("p.cup", "terminal N, P;\nnon terminal e;\ne ::= e P e | N;\n")
    await editor.codes("p.cup", "shift-reduce")
    editor.write("errok.toml", '[check.expect]\n"p.cup" = 1\n')
    await editor.codes("p.cup")
