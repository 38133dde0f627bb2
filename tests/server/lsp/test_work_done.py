"""How much work an edit costs and what it leaves behind, in counts rather than in seconds."""

import asyncio
import gc
import weakref
from concurrent.futures import Future
from types import SimpleNamespace

import pytest

from errok import folders
from errok.lsp import jobs, progress
from errok.lsp.client import Client
from errok.lsp.files import File, Setting
from errok.lsp.worker import Worker
from errok.lsp.workspace import Workspace
from errok_grammar.loading import load_bundled
from errok_parser.diagnostics import Edit

RULES = "".join(f"r{n} : 'a' r{n + 1} {{ act($1); }} | 'b' ;\n" for n in range(400))
GRAMMAR = f"%%\n{RULES}r400 : r400 '+' r400 | 'c' ;\n"


@pytest.fixture
def file():
    file = File("untitled:a.y", GRAMMAR, "utf-16", lambda _key: None)
    file.serve_with(Setting(load_bundled("bison"), "bison"))
    assert file.diagnostics == []
    return file


def type_in(file, before, keys):
    for offset, key in enumerate(keys, file.text.index(before)):
        file.edit(Edit(offset, offset, key))
        yield


def test_a_burst_of_keys_is_one_small_parse(file, monkeypatch):
    parser, parses = file.setting.engine.parser, []
    reparse = parser.reparse
    monkeypatch.setattr(parser, "reparse", lambda *args: parses.append(args) or reparse(*args))
    list(type_in(file, "| 'b' ;\nr201", "| 'z' { more(); } "))
    assert file.diagnostics == []
    assert len(parses) == 1
    assert file.document.parse.tokens_lexed < 100


def test_old_versions_go_without_the_garbage_collector(file):
    versions = []
    gc.disable()
    try:
        for _ in type_in(file, "| 'b' ;\nr201", "| r7 { $$ = 1; } "):
            assert file.diagnostics is not None and file.document.outline
            versions += [weakref.ref(file.document), weakref.ref(file.document.source)]
        assert [version() for version in versions[:-2] if version()] == []
    finally:
        gc.enable()


def test_tables_are_skipped_while_the_rules_are_unchanged(file):
    def analyse():
        return jobs.analyse(file.snapshot(), None, file.analysis.fingerprint)

    file.take_analysis(analyse())
    assert [found.code for found in file.diagnostics] == ["shift-reduce"]
    list(type_in(file, "act($1)", "/* a comment */ other(); "))
    assert analyse().diagnostics is None
    assert file.analysis == jobs.analyse(file.snapshot(), None, None)
    list(type_in(file, "| 'b'", "| 'z' "))
    assert analyse().diagnostics is not None


async def test_the_job_after_a_cancelled_one_gets_its_own_result(file):
    worker, steps = Worker(), []

    def cancel(step, _fraction):
        steps.append(step)
        first.cancel()

    arguments = (jobs.analyse, file.snapshot(), None, None)
    first = asyncio.create_task(worker.run(*arguments, progress=cancel))
    try:
        with pytest.raises(asyncio.CancelledError):
            await first
        assert steps[0] == "reading the grammar"
        assert await worker.run(*arguments) == jobs.analyse(*arguments[1:])
    finally:
        await worker.close()


def test_progress_begins_only_once_the_client_agrees_and_always_ends(monkeypatch):
    monkeypatch.setattr(progress, "_QUIET_SECONDS", 0)
    sent, agreement = [], Future()
    protocol = SimpleNamespace(
        send_request=lambda *_: agreement, notify=lambda _, params: sent.append(params["value"])
    )
    server = SimpleNamespace(
        client=Client({"capabilities": {"window": {"workDoneProgress": True}}}), protocol=protocol
    )
    work = progress.WorkProgress(server, "Analysing")
    work.report("tables", 0.5)
    assert sent == []
    agreement.set_result(None)
    work.report("examples", 0.25)
    work.end()
    work.report("late", 1)
    assert [(value["kind"], value.get("percentage")) for value in sent] == [
        ("begin", 50),
        ("report", 50),
        ("end", None),
    ]


def test_the_search_for_importers_parses_and_matches_no_other_file(tmp_path, monkeypatch):
    (tmp_path / ".gitignore").write_text("hidden.*")
    for name in ("top.errok", "hidden.errok"):
        (tmp_path / name).write_text('%import "base.y"')
    for name in ("base.y", "alone.errok", "main.c"):
        (tmp_path / name).write_text("%%\ns : 'a' ;")
    workspace, parsed, matched = Workspace(Worker()), [], []
    workspace.folders = [str(tmp_path)]
    parse, is_ignored = File._parsed, folders._is_ignored
    monkeypatch.setattr(File, "_parsed", lambda *args: parsed.append(args[0]) or parse(*args))
    monkeypatch.setattr(folders, "_is_ignored", lambda *a: matched.append(a[0]) or is_ignored(*a))
    assert workspace.importers() == parsed
    assert [file.path for file in parsed] == [str(tmp_path / "top.errok")]
    assert not [path for path in matched if path.endswith((".c", ".y"))]
