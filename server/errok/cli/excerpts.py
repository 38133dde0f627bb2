"""Diagnostics as text: the message, then the source lines with marks under them.

Marks line up under tabs and wide characters. Of a long line only the part around them is shown.
"""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterable
from typing import NamedTuple

from errok.cli.terminal import paint, visible, width_of
from errok.lines import LineIndex
from errok_parser.diagnostics import Diagnostic

_TAB_WIDTH = 4
_SHOWN_CHARACTERS = 120
_SHOWN_BEFORE_MARK = 40

_Painter = Callable[[str, str], str]


class _Mark(NamedTuple):
    start: int
    end: int
    label: str
    style: str  # the severity, or `margin` for a related place


class _Underline(NamedTuple):
    cell: int
    width: int
    label: str
    style: str


def print_diagnostics(name: str, lines: LineIndex, diagnostics: Iterable[Diagnostic]) -> None:
    for diagnostic in diagnostics:
        sys.stdout.write(render_diagnostic(name, lines, diagnostic, colour=True) + "\n\n")


def render_diagnostic(
    name: str, lines: LineIndex, diagnostic: Diagnostic, colour: bool = False
) -> str:
    """With `colour`, the text is coloured if standard output wants that."""
    painted: _Painter = paint if colour else lambda text, _style: text
    marks = [_Mark(diagnostic.start, diagnostic.end, diagnostic.label, diagnostic.severity)]
    marks += [_Mark(r.start, r.end, r.message, "margin") for r in diagnostic.related]
    by_line: dict[int, list[_Mark]] = {}
    for mark in marks:
        by_line.setdefault(lines.line_of(mark.start), []).append(mark)

    indent = " " * len(str(max(by_line) + 1))
    margin = painted(f"{indent} |", "margin")
    line, column = lines.locate(diagnostic.start)
    headline, *more = diagnostic.message.split("\n")
    rows = [
        painted(f"{diagnostic.severity}[{diagnostic.code}]", diagnostic.severity)
        + painted(f": {visible(headline)}", "strong"),
        f"{indent}{painted('-->', 'margin')} {visible(name)}:{line + 1}:{column + 1}",
        margin,
    ]
    previous = None
    for line in sorted(by_line):
        if previous is not None and line > previous + 1:
            rows.append(painted("...", "margin"))
        previous = line
        number = painted(f"{line + 1:>{len(indent)}} |", "margin")
        for source, underlines in _excerpts(lines, line, by_line[line]):
            rows.append(f"{number} {source}".rstrip(" "))
            rows += [f"{margin} {row}" for row in _underline_rows(underlines, painted)]

    if notes := [*more, *diagnostic.notes]:
        rows.append(margin)
    for note in notes:
        first, *rest = note.split("\n")
        rows.append(f"{indent} {painted('=', 'margin')} {visible(first)}")
        rows += [f"{indent}   {visible(row)}" for row in rest]
    return "\n".join(rows)


def _excerpts(
    lines: LineIndex, line: int, marks: list[_Mark]
) -> Iterable[tuple[str, list[_Underline]]]:
    """The line as it is shown, with its marks; a long line may take several pieces."""
    text, line_start, line_end = lines.text, lines.start_of(line), lines.end_of(line)
    marks = sorted(marks)
    while marks:
        start = line_start
        if line_end - line_start > _SHOWN_CHARACTERS:
            start = max(line_start, min(marks[0].start, line_end) - _SHOWN_BEFORE_MARK)
        end = min(line_end, start + _SHOWN_CHARACTERS)
        here = [mark for mark in marks if mark.start < end or end == line_end]
        marks = marks[len(here) :]
        lead = "..." if start > line_start else ""
        underlines = []
        for mark in here:
            left, right = (
                width_of(_shown(lead + text[start : min(at, end)])) for at in (mark.start, mark.end)
            )
            underlines.append(_Underline(left, max(right - left, 1), mark.label, mark.style))
        yield _shown(lead + text[start:end]) + ("..." if end < line_end else ""), underlines


def _shown(text: str) -> str:
    first, *rest = map(visible, text.split("\t"))
    for piece in rest:
        first += " " * (_TAB_WIDTH - width_of(first) % _TAB_WIDTH) + piece
    return first


def _underline_rows(underlines: list[_Underline], painted: _Painter) -> list[str]:
    """The last label stands beside its mark, and the others hang below theirs."""
    row, used = "", 0
    for cell, width, _, style in underlines:
        if (free := cell + width - max(cell, used)) > 0:
            stroke = "-" if style == "margin" else "^"
            row += " " * (cell - used) + painted(stroke * free, style)
            used = cell + width
    *others, last = underlines
    rows = [f"{row} {painted(visible(last.label), last.style)}" if last.label else row]
    hanging = [underline for underline in others if underline.label]
    if hanging:
        rows.append(_stems(hanging, "", painted))
    while hanging:
        rows.append(_stems(hanging, visible(hanging[-1].label), painted))
        hanging.pop()
    return rows


def _stems(hanging: list[_Underline], last_label: str, painted: _Painter) -> str:
    row, used = "", 0
    *others, last = hanging
    for underline in others:
        if used <= underline.cell < last.cell:
            row += " " * (underline.cell - used) + painted("|", underline.style)
            used = underline.cell + 1
    return row + " " * (last.cell - used) + painted(last_label or "|", last.style)
