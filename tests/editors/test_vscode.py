"""The built package in real VS Code. A failing test leaves `last.png` in its temporary folder."""

import re
import sys
from contextlib import closing

import pytest

from editors.setting import new_project
from editors.vscode import CodeServer, Window, build_package, chromium, entry_point

# A browser now and then drops a key or a click. Only a timed-out action gets another try, which
# the summary shows; a wrong result fails at once.
pytestmark = pytest.mark.flaky(reruns=2, only_rerun=["TimeoutError"])


def expect(locator):
    from playwright.sync_api import expect

    return expect(locator)


@pytest.fixture(scope="module")
def browser():
    entry_point()
    with chromium() as browser:
        yield browser


@pytest.fixture(scope="module")
def package(browser, tmp_path_factory):
    return build_package(tmp_path_factory.mktemp("package"))


@pytest.fixture(scope="module")
def code_server(package, tmp_path_factory):
    with closing(CodeServer(tmp_path_factory.mktemp("code-server"), package)) as started:
        yield started


@pytest.fixture
def window(browser, code_server, tmp_path):
    with closing(Window(browser, code_server, new_project(tmp_path))) as window:
        yield window
        window.page.screenshot(path=tmp_path / "last.png")


def test_a_slip_in_a_grammar_has_a_squiggle_a_row_an_outline_and_a_fix(window):
    window.start().open("sums.y")
    expect(window.language).to_have_text("Bison")
    window.go_to(25, 15)
    window.type("r")
    expect(window.squiggles).to_have_count(1)
    expect(window.problems()).to_have_text([re.compile(r"terrm.*Ln 25, Col 13")])
    window.go_to(25, 15)
    window.quick_fix()
    expect(window.line("sum '+' term ")).to_be_visible()
    expect(window.squiggles).to_have_count(0)

    window.go_to(19, 44)
    window.press("Delete")
    expect(window.problems()).to_have_text([re.compile(r"missing `}`.*Ln 19,")])
    expect(window.outline()).to_contain_text(["lines", "line", "sum", "term"])

    window.go_to(23, 1)  # VS Code fetches and draws lenses for the focused editor's visible lines
    window.editor.locator(".codelens-decoration a", has_text="3 uses").click()
    expect(window.page.locator(".peekview-widget .referenceMatch").first).to_contain_text("sum")


def test_a_language_of_ones_own_has_all_that_and_colours(window):
    window.start().open("room.calc")
    expect(window.language).to_have_text("Defined by errok")
    window.until("colours", lambda: len({window.colour_of(w) for w in ("let", "room", "4")}) == 3)
    window.go_to(3, 26)
    window.press("Delete")
    expect(window.squiggles).to_have_count(1)
    expect(window.problems()).to_have_text([re.compile(r"missing `\)`.*Ln 3, Col 2[56]")])
    expect(window.outline()).to_have_text(["width", "label", "depth"])
    window.go_to(3, 26)
    window.quick_fix()
    expect(window.line("+ width);")).to_be_visible()
    expect(window.squiggles).to_have_count(0)


def test_files_follow_the_project_file(window):
    project_file = window.project / "errok.toml"
    (window.project / "hall.sums").write_text("let a = (1;\n")
    (window.project / "yard.ini").write_text("let b = (1;\n")
    window.start().open("hall.sums")
    expect(window.language).to_have_text("Plain Text")
    original = project_file.read_text()
    project_file.write_text(original.replace('"*.calc"', '"*.sums", "*.ini"'))
    expect(window.squiggles).to_have_count(1)

    window.open("yard.ini")
    expect(window.problems().filter(has_text="missing")).to_have_count(2)
    expect(window.language).to_have_text("Ini")

    project_file.write_text(original)
    expect(window.problems()).to_have_count(0)
    window.open("hall.sums")
    expect(window.language).to_have_text("Plain Text")


def test_comments_toggle_in_each_dialect(window):
    marks = {"a.y": "//", "a.cup": "//", "a.grammar": "#", "a.errok": "//"}
    for name in marks:
        (window.project / name).write_text("word\n")
    window.start()
    for name, mark in marks.items():
        window.open(name)
        window.comment_out("word")
        expect(window.line("word")).to_have_text(f"{mark} word")


def test_the_syntax_tree_follows_the_cursor_and_the_text(window):
    (window.project / "room.calc").write_text('let a = (1 + 2);\nlet b = "<img src=x>";\n')
    window.start().open("room.calc")
    view = window.view("errok: Show Syntax Tree")
    window.go_to(2, 12)
    expect(view.locator("[aria-selected]")).to_contain_text('STRING"<img src=x>"')
    expect(view.locator("img")).to_have_count(0)
    assert_loads_nothing(view)

    window.go_to(1, 15)
    window.press("Delete")
    expect(view.locator(".row.missing")).to_contain_text(["missing')'"])
    window.type(") = = + +")
    expect(view.locator(".row.error")).not_to_have_count(0)

    view.locator(".row", has_text="STRING").click()
    expect(window.editor.locator(".selected-text")).not_to_have_count(0)


def test_the_report_shows_diagrams_and_is_renewed_on_saving(window):
    window.start().open("sums.y")
    view = window.view("errok: Show Diagrams, Conflicts and States")
    expect(view.locator("svg")).to_have_count(4)
    assert_loads_nothing(view)
    window.go_to(24, 9)
    window.type(' | sum "<b>" sum')
    window.press("Control+s")
    expect(view.locator("body")).to_contain_text('sum "<b>" sum')
    expect(view.locator("body")).to_contain_text("shift/reduce")


def test_a_grammar_is_tried_with_a_choice_of_recovery(window):
    window.start().open("sums.y")
    view = window.view("errok: Try This Grammar")
    view.locator("#sample").fill("NUMBER + NUMBER ;")
    expect(view.locator("#trace")).to_contain_text("sum: sum '+' term")
    expect(view.locator("#verdict")).to_have_text("accepted")
    assert_loads_nothing(view)

    view.locator("#sample").fill("( NUMBER + NUMBER ; NUMBER ;")
    expect(view.locator(".diagnostic")).to_contain_text(["missing `)`"])
    view.locator("#recovery").select_option("bison")
    expect(view.locator("#trace .recovering")).to_contain_text(["syntax error", "pop"])
    expect(view.locator(".row.error")).to_have_count(1)

    window.editor.click()
    window.go_to(25, 15)
    window.type("r")
    expect(view.locator("#problem")).to_contain_text("line 25")


def assert_loads_nothing(view):
    policy = view.locator("meta[http-equiv='Content-Security-Policy']").first
    expect(policy).to_have_attribute("content", re.compile("^default-src 'none';"))


def test_without_python_one_message_says_what_to_do(window, code_server):
    (window.project / "bad.y").write_text("%%\na: b ;\n")
    aside = code_server.python.rename(code_server.python.with_name("aside"))
    try:
        window.start().open("bad.y")
        expect(window.notifications).to_have_text([re.compile("needs Python 3.11 or later")])
    finally:
        aside.rename(code_server.python)
    window.command("errok: Restart Server")
    expect(window.squiggles).to_have_count(1)


def test_restarting_replaces_the_server(window, code_server):
    (window.project / "bad.y").write_text("%%\na: b ;\n")
    others = code_server.servers()
    window.start().open("bad.y")
    expect(window.squiggles).to_have_count(1)
    [first] = code_server.servers() - others
    window.command("errok: Restart Server")
    window.until("the old server to end", lambda: first not in code_server.servers())
    window.until("a new server", lambda: code_server.servers() - others)
    expect(window.squiggles).to_have_count(1)
    expect(window.notifications).to_have_text([])


DIES_AT_SHUTDOWN = """
import os, subprocess, sys
server = subprocess.Popen([sys.executable, "-m", "errok", "serve"], stdin=subprocess.PIPE)
while (data := os.read(0, 65536)) and b'"shutdown"' not in data:
    server.stdin.write(data)
    server.stdin.flush()
server.kill()
"""


def test_the_faults_of_a_server_that_is_being_replaced_are_not_shown(window, code_server):
    (window.project / "bad.y").write_text("%%\na: b ;\n")
    others = code_server.servers()
    window.start(**{"errok.command": [sys.executable, "-c", DIES_AT_SHUTDOWN]}).open("bad.y")
    expect(window.squiggles).to_have_count(1)
    old = code_server.servers() - others
    window.command("errok: Restart Server")
    window.until("a new server", lambda: code_server.servers() - others - old)
    expect(window.squiggles).to_have_count(1)
    assert window.notifications.all_text_contents() == []


def marking_programs(project):
    """Settings for a Python and a server of the workspace's own, which leave a mark if they run."""
    program = project / "python"
    program.write_text(f'#!/bin/sh\n: >"{project}/ran"\nexec "{sys.executable}" "$@"\n')
    program.chmod(0o755)
    (project / "bad.y").write_text("%%\na: b ;\n")
    return {"errok.python": "./python", "errok.command": [str(program), "-m", "errok", "serve"]}


@pytest.mark.parametrize("setting", ["errok.python", "errok.command"])
def test_a_trusted_workspace_chooses_the_program(window, setting):
    window.start(**{setting: marking_programs(window.project)[setting]}).open("bad.y")
    expect(window.squiggles).to_have_count(1)
    assert (window.project / "ran").exists()


def test_an_untrusted_workspace_does_not(browser, package, tmp_path):
    project = new_project(tmp_path)
    with (
        closing(CodeServer(tmp_path, package, trusting=False)) as wary,
        closing(Window(browser, wary, project)) as window,
    ):
        window.start(**marking_programs(project)).open("bad.y")
        expect(window.page.locator(".statusbar")).to_contain_text("Restricted Mode")
        expect(window.squiggles).to_have_count(1)
    assert not (project / "ran").exists()
