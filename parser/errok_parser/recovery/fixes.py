"""Turns a repair into edits of the text, spaced as a person would type them.

A line break in a fix is always LF; whoever applies it knows how the file ends its lines.
"""

from __future__ import annotations

from errok_parser.diagnostics import Edit, Fix, Related, Span
from errok_parser.recovery.lexemes import INDENTATION, Lexeme, Stream


def new_line_like(stream: Stream, position: int) -> str:
    """A line break, and the indentation of the line at a position."""
    blanks = INDENTATION.match(stream.text, stream.line_start(position))
    return "\n" + (blanks[0] if blanks else "")


def insertion_fix(
    stream: Stream,
    at: int,
    spellings: list[str],
    named: str,
    opener: tuple[Related, ...],
    next_token: Lexeme,
    is_own_line: bool,
) -> Fix:
    text = stream.scanner.text
    written = spellings[0]
    for spelling in spellings[1:]:
        is_word = spelling[0].isalpha() and written[-1] != "\n"
        written += " " * (is_word or _need_space(written[-1], spelling[0])) + spelling
    ends_line = at == next_token.offset and next_token.is_past_line
    ends_block = opener and ends_line and stream.lines_between(opener[0].start, at)
    if is_own_line or (ends_block and written[0] != "\n"):
        written = new_line_like(stream, opener[0].start if opener else at) + written
        if stream.lines_between(at, next_token.end):  # keep a comment with its line
            at = stream.line_end(at) - text.endswith("\r", 0, stream.line_end(at))
    else:
        before, after = text[at - 1 : at], text[at : at + 1]
        is_word = written[0].isalpha() and bool(before.strip())
        written = " " * (is_word or _need_space(before, written[0])) + written
        written += " " * _need_space(written[-1], after)
    return Fix(f"Insert {named}", (Edit(at, at, written),))


def deletion_fix(text: str, span: Span, shown: str) -> Fix:
    start, end = span
    before, after = text[start - 1 : start], text[end : end + 1]
    if before == " " and after == " ":
        end += 1
    separates = text[start:end].isspace() or _need_space(before, after)
    return Fix(f"Remove {shown}", (Edit(start, end, " " * separates),))


def _need_space(left: str, right: str) -> bool:
    """Whether two characters might lex as one token."""
    if not left or not right:
        return False
    is_word = [char.isalnum() or char == "_" for char in (left, right)]
    return all(is_word) or all(char in "+-*/<>=!&|.:%~^" for char in (left, right))
