"""Where CUP's scanner reads a text otherwise than its author would, and so what is an error."""

from __future__ import annotations

import re
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from errok_parser.characters import is_plain, named_character
from errok_parser.diagnostics import Diagnostic, Edit, Fix, Related, Span
from errok_parser.tree import Element, Token
from errok_parser.walk import tokens_of

if TYPE_CHECKING:
    from errok_grammar.source import GrammarSource

_COMMENT_OR_CODE = re.compile(
    r"//[^\r\n]*|/\*.*?(?:\*/|\Z)|\{:(?P<code>.*?)(?P<closer>:\}|\Z)|:\}", re.DOTALL
)
_TOKEN_START = re.compile(r"[^\W\d]|[$?;,*.|\[\]:<>]")


def stray_characters(element: Element, offset: int, names: Sequence[str]) -> Iterator[Diagnostic]:
    """A warning for each run of characters that are part of no token."""
    stray = names.index("STRAY")
    runs: list[tuple[int, str]] = []
    for token, at in tokens_of(element, offset):
        for piece in token.trivia:
            if piece.symbol == stray and isinstance(piece, Token):
                if runs and runs[-1][0] + len(runs[-1][1]) == at:
                    runs[-1] = (runs[-1][0], runs[-1][1] + piece.text)
                else:
                    runs.append((at, piece.text))
            at += piece.width
    for start, text in runs:
        span = Span(start, start + len(text))
        blank = " " if text.isspace() else ""
        fix = Fix("replace with a space" if blank else "remove it", (Edit(*span, blank),))
        message = f"CUP ignores {_described(text)}"
        yield Diagnostic("warning", "ignored-text", message, *span, fixes=(fix,))


def _described(text: str) -> str:
    odd = next((char for char in text if not is_plain(char)), None)
    return f"this {named_character(odd)}" if odd else f"`{text[:40]}`"


def check_ending(source: GrammarSource) -> Iterator[Diagnostic]:
    """What follows the last part. A `//` comment is one only if a line break ends it."""
    end = source.parse.root.children[-1]
    length = len(source.text)
    yield from stray_characters(end, length - end.width, source.names)
    last = end.trivia[-1] if isinstance(end, Token) and end.trivia else None
    if isinstance(last, Token) and last.text.startswith("//") and _TOKEN_START.search(last.text):
        message = "missing line break after this comment, which CUP would read as symbols"
        fix = Fix("add a line break", (Edit(length, length, "\n"),))
        yield Diagnostic("error", "syntax", message, length - last.width, length, fixes=(fix,))


def early_closer(code: str, start: int) -> Iterator[Diagnostic]:
    """A `:}` in a Java string or comment, or after an inner `{:`. `code` begins at `start`."""
    at = code.find(":}")
    if at >= 0:
        message = "CUP ends the code at this `:}`, even in a string or a comment"
        opener = code.rfind("{:", 0, at)
        related = (Related("code does not nest", start + opener, start + opener + 2),)
        span = Span(start + at, start + at + 2)
        yield Diagnostic("error", "syntax", message, *span, related if opener >= 0 else ())


def as_cup_reads(source: GrammarSource, found: list[Diagnostic]) -> list[Diagnostic]:
    """Make the syntax errors warnings if they are about the end of code, and CUP gets by.

    CUP reads on to the next `:}`, or to the end, and often finds a sound grammar with fewer rules.
    """
    syntax = [each for each in found if each.code == "syntax"]
    if not syntax:
        return found
    if source.parse.diagnostics:
        # Java that has lost its `{:` is full of characters that mean nothing to CUP.
        found = [each for each in found if each.code != "ignored-text"]
    places = [each.start for each in syntax] + [r.start for each in syntax for r in each.related]
    delimiters = sorted(place for place in places if source.text.startswith(("{:", ":}"), place))
    edit = _plainly_delimited(source.text, delimiters) if delimiters else None
    if edit is None or _is_refused(source, edit):
        return found
    note = "CUP accepts the file, but takes for Java just what is between a `{:` and the next `:}`"
    return [
        each._replace(severity="warning", notes=(*each.notes, note))
        if each.code == "syntax"
        else each
        for each in found
        if each.code == "syntax" or each.severity != "error"
    ]


def _plainly_delimited(text: str, delimiters: list[int]) -> Edit | None:
    """Empties the blocks, as CUP sees them, that hold these delimiters."""
    start = end = None
    pieces: list[str] = []
    for block in _COMMENT_OR_CODE.finditer(text):
        index = bisect_left(delimiters, block.start())
        if index == len(delimiters):
            break
        plain = ": " if block[0] == ":}" else "{::}" if block["closer"] else ""
        if delimiters[index] < block.end() and block[0][0] != "/" and block[0] != plain:
            pieces += [text[end : block.start()] if pieces else "", plain]
            start, end = block.start() if start is None else start, block.end()
    return None if start is None or end is None else Edit(start, end, "".join(pieces))


def _is_refused(source: GrammarSource, edit: Edit) -> bool:
    from errok_grammar.loading import load_bundled  # which itself loads the dialects

    parse = load_bundled("cup").parser.reparse(source.parse, edit)
    return bool(parse.diagnostics) or any(
        each.severity == "error" for each in type(source)("cup", parse, previous=source).diagnostics
    )
