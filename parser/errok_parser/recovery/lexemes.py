"""Tokens with their places, lexed once however many candidates read them; and lines."""

from __future__ import annotations

import re
from collections.abc import Iterator

from errok_parser.lexer.modes import ModeStack
from errok_parser.lexer.scanner import Scanner
from errok_parser.rules import END
from errok_parser.tree import Token

TAB_WIDTH = 8
MAX_BLOCK = 100_000  # characters to search for the end of an indented block
LONG_LINE = 300  # characters; nobody types so many, so such a line stands for several
INDENTATION = re.compile(r"[ \t]*")


class Lexeme:
    __slots__ = ("end", "indent", "mode", "next", "offset", "start", "symbol", "token")

    def __init__(self, token: Token, offset: int, mode: ModeStack, indent: int | None) -> None:
        self.token = token
        self.symbol = token.lexed
        self.offset = offset  # where its trivia starts
        self.start = offset + token.pad
        self.end = offset + token.width
        self.mode = mode
        self.indent = indent  # that of its line, if it is the first token there
        self.next: Lexeme | None = None

    @property
    def is_past_line(self) -> bool:
        """Whether the token before it is the last of its line."""
        return self.indent is not None or self.symbol == END or self.token.text[:1] in ("\n", "\r")


class Stream:
    def __init__(self, scanner: Scanner) -> None:
        self.scanner = scanner
        self.text = scanner.matcher.text  # every line ends in LF
        self._lexemes: dict[tuple[int, ModeStack], Lexeme] = {}

    def forget(self) -> None:
        self._lexemes.clear()

    def at(self, offset: int, mode: ModeStack) -> Lexeme:
        lexeme = self._lexemes.get((offset, mode))
        if lexeme is None:
            token = self.scanner.token_at(offset, mode)
            lexeme = Lexeme(token, offset, mode, self.leading_indent(token, offset))
            self._lexemes[offset, mode] = lexeme
        return lexeme

    def after(self, lexeme: Lexeme) -> Lexeme:
        if lexeme.next is None:
            if lexeme.symbol == END and not lexeme.token.width:
                return lexeme
            lexeme.next = self.at(lexeme.end, lexeme.token.next_mode or lexeme.mode)
        return lexeme.next

    def onwards(self, lexeme: Lexeme, count: int) -> Iterator[Lexeme]:
        """This lexeme and those after it, `count` at most, up to the end of the text."""
        for _ in range(count):
            yield lexeme
            if lexeme.symbol == END:
                return
            lexeme = self.after(lexeme)

    def between(self, lexeme: Lexeme, stop: Lexeme) -> list[Lexeme]:
        """This lexeme and those after it, up to but not including `stop`."""
        found = []
        while lexeme.offset < stop.offset:
            found.append(lexeme)
            lexeme = self.after(lexeme)
        return found

    def leading_indent(self, token: Token, offset: int) -> int | None:
        """The indentation of a token's line, if no token comes before it there."""
        if token.lexed == END or token.text[:1].isspace():
            return None
        if token.damaged and not token.pad and not token.flaw:
            return None  # a made-up token took its place at the start of the line
        start = offset + token.pad
        if not token.width or (offset and self.text.find("\n", offset - 1, start) < 0):
            return None
        return self.indent_at(start)

    def line_start(self, position: int) -> int:
        return self.text.rfind("\n", 0, position) + 1

    def line_end(self, position: int) -> int:
        end = self.text.find("\n", position)
        return end if end >= 0 else len(self.text)

    def indent_at(self, position: int) -> int:
        blanks = INDENTATION.match(self.text, self.line_start(position))
        return len(blanks[0].expandtabs(TAB_WIDTH)) if blanks else 0

    def lines_between(self, start: int, end: int) -> int:
        return self.text.count("\n", start, end)

    def is_apart(self, lexeme: Lexeme) -> bool:
        """Whether a whole line, blank or a comment, lies between it and the token before."""
        return self.lines_between(lexeme.offset, lexeme.start) > 1

    def lines_after(self, position: int, count: int) -> Iterator[tuple[int, int]]:
        """The next lines that are not blank: where each one's text starts, and its indentation."""
        text = self.text
        for _ in range(count):
            position = text.find("\n", position) + 1
            blanks = INDENTATION.match(text, position)
            if not position or not blanks:
                return
            if text[blanks.end() : blanks.end() + 1].strip():
                yield blanks.end(), len(blanks[0].expandtabs(TAB_WIDTH))

    def shallower_lines(self, position: int) -> Iterator[int]:
        """Where the text starts on each later line that is indented less, and not by a slip."""
        blanks = INDENTATION.match(self.text, self.line_start(position))
        if blanks and blanks[0]:
            shallower = re.compile(rf"\n[ \t]{{0,{len(blanks[0]) - 1}}}(?=\S)")
            for line in shallower.finditer(self.text, position, position + MAX_BLOCK):
                if self.indent_at(line.end()) < self.indent_at(position) - 1:
                    yield line.end()
