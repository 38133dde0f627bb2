"""A report as lines of text."""

from __future__ import annotations

from collections.abc import Iterator

from errok.lines import LineIndex
from errok.report.facts import Report, move_text
from errok_grammar.analysis.spelling import DOT

_SYMBOL_COLUMN = 20


def report_lines(report: Report, name: str, lines: LineIndex) -> Iterator[str]:
    yield f"{name}: {report.summary}"
    if report.caveat:
        yield f"note: {report.caveat}"
    if report.conflicts:
        yield from ("", "Conflicts")
        for diagnostic in report.explanations():
            yield from ("", f"  line {lines.line_of(diagnostic.start) + 1}: {diagnostic.message}")
            yield from (f"    {note}" for note in diagnostic.notes)
        yield ""
        for kind, state, token, offset, prefix in report.conflicts:
            example = " ".join((*prefix, DOT, token))
            yield f"  state {state}, line {lines.line_of(offset) + 1}, {kind}: {example}"
    yield from ("", "Rules")
    for sets in report.sets():
        yield from ("", f"  {sets.name}{' (can be empty)' * sets.nullable}")
        yield " ".join(("    FIRST ", *sets.first))
        yield " ".join(("    FOLLOW", *sets.follow))
    for number, kernel, moves in report.states():
        yield from ("", f"State {number}", "")
        yield from (f"  {item}" for item in kernel)
        yield ""
        for move in moves:
            symbols = " ".join(move.symbols) or "(any token)"
            yield f"    {symbols:<{_SYMBOL_COLUMN}} {move_text(move, f'state {move.target}')}"
