"""Turns a repair into edits of the text, spaced as a person would type them."""

from __future__ import annotations

from errok_parser.diagnostics import Edit, Fix, Related, Span
from errok_parser.recovery.lexemes import INDENTATION, Lexeme, Stream
from errok_parser.rules import END


def line_break_like(stream: Stream, position: int) -> str:
    """A line break of the text's own kind, and the indentation of the line at a position."""
    text = stream.scanner.text
    end = stream.text.find("\n")
    line_break = "\n" if end < 0 else "\r\n" if text[end - 1 : end + 1] == "\r\n" else text[end]
    blanks = INDENTATION.match(text, stream.line_start(position))
    return line_break + (blanks[0] if blanks else "")


def insertion_fix(
    stream: Stream,
    at: int,
    spellings: list[str],
    named: str,
    opener: tuple[Related, ...],
    next_token: Lexeme,
) -> Fix:
    text = stream.scanner.text
    written = spellings[0]
    for spelling in spellings[1:]:
        written += " " * _need_space(written[-1], spelling[0]) + spelling
    ends_line = at == next_token.offset and (
        next_token.indent is not None or next_token.symbol == END
    )
    if opener and ends_line and _is_laid_out_as_block(stream, opener[0], at):
        rest_of_line = min(stream.line_end(at), next_token.start)
        if stream.lines_between(at, next_token.start):  # keep a comment with its line
            at = rest_of_line - text.endswith("\r", 0, rest_of_line)
        written = line_break_like(stream, opener[0].start) + written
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


def _is_laid_out_as_block(stream: Stream, opener: Related, at: int) -> bool:
    return bool(stream.lines_between(opener.start, at))


def _need_space(left: str, right: str) -> bool:
    """Whether two characters might lex as one token."""
    if not left or not right:
        return False
    is_word = [char.isalnum() or char == "_" for char in (left, right)]
    return all(is_word) or all(char in "+-*/<>=!&|.:%~^" for char in (left, right))
