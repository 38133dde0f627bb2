"""What typing costs: from an edit to its diagnostics, and to the requests that follow it."""

from __future__ import annotations

import time
from collections.abc import Iterable, Iterator
from pathlib import Path
from statistics import median

from errok_grammar.model import Grammar
from timing import peers, samples
from timing.client import PUBLISH, Client, editing
from timing.samples import Typing
from timing.table import Row, percentile, shown, spread, tenfold_row

_KEY_GAP = 0.01
# After a word that leaves the grammar sound, so that the next key finds the analysis at work.
_THINKING_GAP = 0.3


def typed(client: Client, typings: Iterable[Typing], thinking: bool = False) -> list[float]:
    """The time of each key. The text is left as it was."""
    times = []
    for offset, keys in typings:
        for index, key in enumerate(keys):
            times.append(client.edit(offset + index, offset + index, key))
            thinks = thinking and key == " " and not client.has_errors
            time.sleep(_THINKING_GAP if thinks else _KEY_GAP)
        client.edit(offset, offset + len(keys), "")
    return times


def grammar_rows(path: Path, model: Grammar, bison: float, cpu: bool) -> Iterator[Row]:
    with editing(path, cpu) as client:
        yield Row("Opening gram.y, to the first diagnostics", client.opening_time)
        yield from _opener_rows(client, model, bison)
        for work, typings in {
            "a new alternative": samples.new_alternatives(model),
            "a new rule": [samples.new_rule(model)],
            "new declarations": samples.new_declarations(model),
        }.items():
            times = typed(client, typings, thinking=True)
            work = f"Keystroke in gram.y, {work}"
            yield Row(f"{work}: median", median(times), bison / 100, f"{len(times)} keys")
            worst = f"worst {shown(max(times))}"
            yield Row(f"{work}: 95th percentile", percentile(times, 95), bison / 30, worst)
        yield from _request_rows(client, model, bison)
        yield from _burst_rows(client, samples.new_alternatives(model)[0])


def _opener_rows(client: Client, model: Grammar, bison: float) -> Iterator[Row]:
    """These come first, so one of them is the first error that the server sees."""
    among_declarations = next(each for each in model.declarations if each.kind == "token")
    places = (among_declarations.span.start, model.rules[0].alternatives[0].span.end)
    for name, opener in {"string": '"', "comment": "/*", "brace": "{"}.items():
        times = []
        for offset in places:
            times.append(client.edit(offset, offset, opener))
            client.edit(offset, offset + len(opener), "")
        remark = "the worse of two places"
        yield Row(f"Unclosed {name} near the top of gram.y", max(times), bison / 8, remark)


def _request_rows(client: Client, model: Grammar, bison: float) -> Iterator[Row]:
    """Each time runs from the edit, so it includes the keystroke's own."""
    largest = max(model.rules, key=lambda rule: len(rule.alternatives)).name.span.start
    client.request("textDocument/documentSymbol")
    result_id = client.request("textDocument/semanticTokens/full")["resultId"]
    for work, method, limit in (
        ("outline", "documentSymbol", bison / 30),
        ("semantic-token delta", "semanticTokens/full/delta", bison / 30),
        ("hover on the largest rule", "hover", None),
    ):
        times = []
        for offset, keys in samples.new_alternatives(model)[::2]:
            for index in range(0, len(keys), 4):
                piece = keys[index : index + 4]
                change = client.change(offset + index, offset + index, piece)
                position = client.position(largest + (index + len(piece)) * (offset < largest))
                started = client.now()
                client.send(change)
                answer = client.request(
                    f"textDocument/{method}", previousResultId=result_id, position=position
                )
                times.append(client.received_at - started)
                if "delta" in method:
                    result_id = answer["resultId"]
            client.edit(offset, offset + len(keys), "")
        yield Row(f"Edit in gram.y, then {work}: median", median(times), limit, spread(times))


def _burst_rows(client: Client, typing: Typing) -> Iterator[Row]:
    offset, keys = typing.offset, (typing.keys * 3)[:100]
    messages = []
    for index, key in enumerate(keys):
        messages.append(client.change(offset + index, offset + index, key))
        if index % 20 == 10:
            messages.append(client.question("textDocument/documentSymbol"))
    asked = len(messages) - len(keys)
    started = client.now()
    for message in messages:
        client.send(message)
    answered, published, is_current = 0, 0, False
    while answered < asked or not is_current:
        message = client.receive()
        answered += bool(message["result"]) if "id" in message else 0
        published += message.get("method") == PUBLISH
        is_current |= client.is_current(message)
    remark = f"{published} of 100 versions published, {answered} of {asked} outlines answered"
    yield Row("Burst of 100 edits in gram.y", client.received_at - started, None, remark)


def importer_rows(path: Path, model: Grammar, cpu: bool) -> Iterator[Row]:
    importer = path.with_name("importer.errok")
    importer.write_text(f'%import "{path.name}"\n%skip /\\s+/\n')
    rule = model.rules[0].name.text
    with editing(importer, cpu) as client:
        keys = f'%describe {rule} "a statement"\n%token NEW_TOKEN /[a-z]+/\n'
        times = typed(client, [Typing(len(client.text), keys)])
    work = "Keystroke in an `.errok` that imports gram.y: median"
    yield Row(work, median(times), None, spread(times))


def growth_rows(usual: Path, tenfold: Path, cpu: bool) -> Iterator[Row]:
    costs = []
    for path in (usual, tenfold):
        with editing(path, cpu) as client:
            megabytes = client.megabytes()
            times = typed(client, samples.new_alternatives(samples.model_of(client.text))[::7])
        costs.append((median(times), megabytes))
    (seconds, megabytes), (more_seconds, more_megabytes) = costs
    yield tenfold_row("Keystroke in gram.y ten times over: median", seconds, more_seconds, "s")
    yield tenfold_row("Server and worker, gram.y ten times over", megabytes, more_megabytes, "MB")


def lua_rows(short: Path, long: Path, cpu: bool) -> Iterator[Row]:
    """The long file starts with the short one, so the same keys go into the same code."""
    typings = samples.new_lua_statements(short.read_text(encoding="utf-8"))
    limit = None
    for path in (short, long):
        with editing(path, cpu) as client:
            times = typed(client, typings)
        peer = median(peers.tree_sitter_keystrokes(client.text, typings))
        work = f"Keystroke in Lua, {len(client.text.splitlines()):,} lines: median"
        yield Row(work, median(times), limit, f"{spread(times)}; tree-sitter {shown(peer)}")
        limit = 2 * median(times)


def minic_rows(folder: Path, cpu: bool) -> Iterator[Row]:
    for lines in (2000, 20_000):
        path = folder / f"{lines}.mc"
        path.write_text(samples.minic_text(lines))
        with editing(path, cpu) as client:
            times = typed(client, [samples.new_minic_statement(client.text)])
        work = f"Keystroke in MiniC, with `%undefined`, {lines:,} lines: median"
        yield Row(work, median(times), None, spread(times))
