"""Finds which of the nested blocks of some host code has lost its opener or its closer.

The lexer only counts, and so runs out at the very end. A delimiter put there would satisfy it, and
change what the code means.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from errok_parser.diagnostics import Span
from errok_parser.lexer.blocks import Block
from errok_parser.lexer.dfa import NO_MATCH
from errok_parser.recovery import costs
from errok_parser.recovery.lexemes import Stream

MAX_CODE = 100_000  # characters


class Half(NamedTuple):
    present: Span  # the delimiter that is there
    at: int  # where the other belongs


def unclosed_inside(stream: Stream, block: Block, opener: Span, end: int) -> Half | None:
    """The first inner block whose closer lines up with the block around it."""
    for openers, closer in _closers_that_begin_lines(stream, block, opener, end):
        indent = stream.indent_at(closer.start)
        if len(openers) > 1 and indent < stream.indent_at(openers[-1].start):
            fits_outer = indent == stream.indent_at(openers[-2].start)
            # An action's own closer may stand anywhere left of its code.
            if fits_outer or (closer.end == end and indent < _body_indent(stream, opener)):
                return Half(openers[-1], _end_of_body(stream, openers[-1], closer.start))
    return None


def unopened_inside(stream: Stream, block: Block, opener: Span, end: int) -> Half | None:
    """The first closer that stands as deep as the code which it seems to close."""
    for openers, closer in _closers_that_begin_lines(stream, block, opener, end):
        indent, seeming = stream.indent_at(closer.start), openers[-1]
        if indent > stream.indent_at(seeming.start) and indent >= _body_indent(stream, seeming):
            lines = stream.lines_after(seeming.start, costs.CUT_LINES)
            before = [(at, depth) for at, depth in lines if at < closer.start]
            headers = [at for at, depth in before if depth <= indent and stream.text[at] != "#"]
            if headers and before[-1][1] > indent:
                return Half(closer, _end_of_text_on_line(stream, headers[-1]))
            return None
    return None


def _closers_that_begin_lines(
    stream: Stream, block: Block, opener: Span, end: int
) -> Iterator[tuple[list[Span], Span]]:
    """Each with the openers that are open before it."""
    if not (block.delimited.code and block.delimited.nest) or end - opener.end > MAX_CODE:
        return
    openers = [opener]
    for delimiter, opens in _delimiters(stream, block, opener.end, end):
        if opens:
            openers.append(delimiter)
        elif openers:
            if _begins_line(stream, delimiter.start):
                yield openers, delimiter
            openers.pop()


def _delimiters(stream: Stream, block: Block, at: int, end: int) -> Iterator[tuple[Span, bool]]:
    while stop := block.stops.search(stream.text, at, end):
        number, at, _ = stream.scanner.matcher.longest(block.inner, stop.start())
        if number == NO_MATCH:
            at = stop.end()
        elif number < 2:
            yield Span(stop.start(), at), bool(number)


def _begins_line(stream: Stream, position: int) -> bool:
    return not stream.text[stream.line_start(position) : position].strip()


def _body_indent(stream: Stream, opener: Span) -> int:
    return next(stream.lines_after(opener.start, costs.CUT_LINES), (0, 0))[1]


def _end_of_body(stream: Stream, opener: Span, limit: int) -> int:
    own, last = stream.indent_at(opener.start), opener.start
    # Some styles put the code at the same depth as an opener that has a line to itself.
    is_flat = _begins_line(stream, opener.start) and _body_indent(stream, opener) == own
    for start, indent in stream.lines_after(opener.start, costs.CUT_LINES):
        if start >= limit or (indent < own + (not is_flat) and stream.text[start] != "#"):
            break
        last = start
    return _end_of_text_on_line(stream, last)


def _end_of_text_on_line(stream: Stream, position: int) -> int:
    return position + len(stream.text[position : stream.line_end(position)].rstrip())
