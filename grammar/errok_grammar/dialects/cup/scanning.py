"""Where CUP's scanner reads a text otherwise than its author would, and so what is an error."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from errok_parser.diagnostics import Diagnostic, Edit, Fix, Span
from errok_parser.tree import Element, Token
from errok_parser.walk import tokens_of

if TYPE_CHECKING:
    from errok_grammar.source import GrammarSource

_COMMENT_OR_CODE = re.compile(
    r"//[^\r\n]*|/\*.*?(?:\*/|\Z)|\{:(?P<code>.*?)(?P<closer>:\}|\Z)", re.DOTALL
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
    if text.isascii() and text.isprintable():
        return f"`{text[:40]}`"
    odd = next(char for char in text if not (char.isascii() and char.isprintable()))
    return f"this {unicodedata.name(odd, 'character').lower()} (U+{ord(odd):04X})"


def check_ending(source: GrammarSource) -> Iterator[Diagnostic]:
    """What follows the last part. A `//` comment is one only if a line break ends it."""
    end = source.parse.root.children[-1]
    length = len(source.text)
    yield from stray_characters(end, length - end.width, source.names)
    last = end.trivia[-1] if isinstance(end, Token) and end.trivia else None
    if isinstance(last, Token) and last.text.startswith("//") and _TOKEN_START.search(last.text):
        message = "missing line break after this comment, which CUP would read as symbols"
        fix = Fix(
            "add a line break", (Edit(length, length, "\r\n" if "\r" in source.text else "\n"),)
        )
        yield Diagnostic("error", "syntax", message, length - last.width, length, fixes=(fix,))


def as_cup_reads(source: GrammarSource, found: list[Diagnostic]) -> list[Diagnostic]:
    """Make a missing `:}` a warning if CUP gets by without it.

    CUP reads on to the next `:}`, or to the end, and often finds a sound grammar with fewer rules.
    """
    syntax = source.parse.diagnostics
    if not syntax:
        return found
    # Java that has lost its `{:` is full of characters that mean nothing to CUP.
    found = [each for each in found if each.code != "ignored-text"]
    text = _COMMENT_OR_CODE.sub(_without_inner_openers, source.text)
    if text == source.text:
        return found
    from errok_grammar.loading import load_bundled  # which itself loads the dialects

    parse = load_bundled("cup").parser.parse(text, "bison")
    if parse.diagnostics:
        return found
    as_read = type(source)("cup", parse).diagnostics
    if any(each.severity == "error" for each in as_read):
        return found
    note = "CUP takes all that follows for Java, up to the next `:}`"
    return [
        each._replace(severity="warning", notes=(*each.notes, note)) if each in syntax else each
        for each in found
        if each in syntax or each.severity != "error"
    ]


def _without_inner_openers(block: re.Match[str]) -> str:
    if block["code"] is None:
        return block[0]
    if not block["closer"]:
        return " " * len(block[0])
    return "{:" + block["code"].replace("{:", "  ") + ":}"
