"""Reads a token pattern: a true regular expression in Python's spelling.

Python's own `re` cannot run them, because it does not take the longest match, can backtrack
without bound, and does not say how far it looked.
"""

from __future__ import annotations

import re
import unicodedata
from contextlib import suppress
from functools import lru_cache
from typing import NamedTuple, TypeAlias

from errok_parser.lexer.charset import CharSet, single

MAX_NESTING = 50
MAX_SIZE = 10_000  # characters and classes, once counted repetitions are written out

_CONTROLS = {"n": "\n", "r": "\r", "t": "\t", "f": "\f", "v": "\v", "a": "\a"}
_HEX_DIGITS = {"x": 2, "u": 4, "U": 8}
_OPERATORS = {"*": (0, None), "+": (1, None), "?": (0, 1)}
_GROUP_OPENING = re.compile(r"\?:|\?P<[^\W\d]\w*>")  # nothing is captured, so a name is a comment
_FLAGS = re.compile(r"\?[aiLmsux-]+[:)]")
_CHARACTER_NAME = re.compile(r"\{([^}]*)\}")
_COUNT = re.compile(r"\{(?:([0-9]+)|([0-9]*),([0-9]*))\}")


class PatternError(Exception):
    def __init__(self, message: str, offset: int) -> None:
        super().__init__(message)
        self.message = message
        self.offset = offset


class Series(NamedTuple):
    parts: tuple[Expression, ...]


class Choice(NamedTuple):
    options: tuple[Expression, ...]


class Loop(NamedTuple):
    body: Expression
    least: int
    most: int | None


Expression: TypeAlias = CharSet | Series | Choice | Loop


class Pattern(NamedTuple):
    body: Expression
    lookahead: Expression | None = None
    negative: bool = False


def literal_pattern(text: str, caseless: bool = False) -> Pattern:
    return Pattern(Series(tuple(single(char, caseless) for char in text)))


@lru_cache(maxsize=512)  # modes and blocks share patterns
def parse_pattern(source: str, caseless: bool = False) -> Pattern:
    reader = _Reader(source, caseless)
    body = reader.choice(0)
    lookahead, negative = None, False
    if reader.at_lookahead():
        opened = reader.at
        if isinstance(body, Choice):
            raise PatternError("put the alternatives before a lookahead in parentheses", opened)
        negative = source[opened + 2] == "!"
        reader.at += 3
        lookahead = reader.group_rest(opened, 0)
        if reader.at < len(source):
            raise PatternError("a lookahead can only stand at the end of a pattern", opened)
    if reader.at < len(source):
        raise PatternError("this `)` closes nothing", reader.at)
    if _size(body) + (_size(lookahead) if lookahead is not None else 0) > MAX_SIZE:
        raise PatternError(f"with its repetitions, this pattern has over {MAX_SIZE:,} parts", 0)
    return Pattern(body, lookahead, negative)


def branches_of(source: str) -> tuple[str, ...]:
    """A token's pattern as those that `parse_pattern` takes: `a|b(?=c)` is `a` and `b(?=c)`."""
    if "(?=" not in source and "(?!" not in source:
        return (source,)
    reader = _Reader(source, False)
    last = 0
    reader.series(0)
    while reader.take("|"):
        last = reader.at
        reader.series(0)
    return (source[: last - 1], source[last:]) if last and reader.at_lookahead() else (source,)


def shortest_text(expression: Expression) -> str:
    """A shortest text that matches, as far as ASCII or a listed character can spell it."""
    if isinstance(expression, CharSet):
        listed = [chr(low) for low, _ in expression.ranges]
        usual = (*listed, *"a0 ", *map(chr, range(33, 127)))
        return next((char for char in usual if char in expression), "")
    if isinstance(expression, Series):
        return "".join(map(shortest_text, expression.parts))
    if isinstance(expression, Choice):
        return min(map(shortest_text, expression.options), key=len)
    return shortest_text(expression.body) * expression.least


def _size(expression: Expression) -> int:
    if isinstance(expression, CharSet):
        return 1
    if isinstance(expression, Loop):
        return _size(expression.body) * max(1, expression.most or expression.least)
    return max(1, sum(map(_size, expression[0])))


class _Reader:
    def __init__(self, source: str, caseless: bool) -> None:
        self.source = source
        self.caseless = caseless
        self.at = 0

    def _peek(self) -> str:
        return self.source[self.at : self.at + 1]

    def take(self, text: str) -> bool:
        found = self.source.startswith(text, self.at)
        self.at += len(text) * found
        return found

    def at_lookahead(self) -> bool:
        return self.source.startswith(("(?=", "(?!"), self.at)

    def choice(self, depth: int) -> Expression:
        options = [self.series(depth)]
        while self.take("|"):
            options.append(self.series(depth))
        return options[0] if len(options) == 1 else Choice(tuple(options))

    def group_rest(self, opened: int, depth: int) -> Expression:
        if depth >= MAX_NESTING:
            raise PatternError(f"groups nest more than {MAX_NESTING} deep", opened)
        inner = self.choice(depth + 1)
        if self.at_lookahead():
            raise PatternError("a lookahead can only stand at the end of a pattern", self.at)
        if not self.take(")"):
            raise PatternError("this `(` is never closed", opened)
        return inner

    def series(self, depth: int) -> Expression:
        parts = []
        while self._peek() not in ("", "|", ")") and not self.at_lookahead():
            parts.append(self._repeated(self._atom(depth)))
        return Series(tuple(parts))

    def _repeated(self, atom: Expression) -> Expression:
        start = self.at
        bounds = self._bounds()
        if bounds is None:
            return atom
        if self._peek() == "?":
            message = "a repetition cannot be lazy, as the longest match wins"
            raise PatternError(f"{message}; `%delimited` runs to the first closer", start)
        if self._bounds() is not None:
            raise PatternError("put a repetition in parentheses to repeat it", start)
        return Loop(atom, *bounds)

    def _bounds(self) -> tuple[int, int | None] | None:
        if bounds := _OPERATORS.get(self._peek()):
            self.at += 1
            return bounds
        count = _COUNT.match(self.source, self.at)
        if not count:
            return None
        low, high = (count[1], count[1]) if count[1] else (count[2] or "0", count[3])
        if max(len(low), len(high)) > 9:
            raise PatternError("this count is too large", self.at)
        if high and int(high) < int(low):
            raise PatternError("the first count is larger than the second", self.at)
        self.at = count.end()
        return int(low), int(high) if high else None

    def _atom(self, depth: int) -> Expression:
        start = self.at
        if self._bounds() is not None:
            raise PatternError(f"nothing to repeat; `\\{self.source[start]}` matches itself", start)
        char = self.source[start]
        self.at += 1
        if char == "(":
            if self.source.startswith(("?<=", "?<!"), self.at):
                raise PatternError("look-behind is not supported", start)
            if opening := _GROUP_OPENING.match(self.source, self.at):
                self.at = opening.end()
            elif self.source.startswith("?P=", self.at):
                raise PatternError("back-references are not supported", start)
            elif _FLAGS.match(self.source, self.at):
                hint = "; `%caseless` ignores letter case" * self.source.startswith("?i", self.at)
                raise PatternError(f"flags are not supported{hint}", start)
            elif self._peek() == "?":
                raise PatternError("this kind of group is not supported", start)
            return self.group_rest(start, depth)
        if char == "[":
            return self._class(start)
        if char == ".":
            return CharSet(((10, 10), (13, 13)), negated=True)
        if char in "^$":
            raise PatternError(f"anchors are not supported; `\\{char}` matches itself", start)
        if char == "\\":
            char = self._escape(in_class=False)
        return CharSet(categories=char[1]) if len(char) == 2 else single(char, self.caseless)

    def _class(self, opened: int) -> CharSet:
        negated = self.take("^")
        ranges: list[tuple[int, int]] = []
        categories = ""
        while not ((ranges or categories) and self.take("]")):
            start = self.at
            low = high = self._member(opened)
            if not self.source.startswith("-]", self.at) and self.take("-"):
                high = self._member(opened)
                if len(low + high) != 2 or high < low:
                    raise PatternError("this is not a range of characters", start)
            if len(low) == 2:
                categories += low[1]
            else:
                ranges.append((ord(low), ord(high)))
        return CharSet(tuple(ranges), categories, negated, self.caseless)

    def _member(self, opened: int) -> str:
        char = self._peek()
        if not char:
            raise PatternError("this `[` is never closed", opened)
        self.at += 1
        return self._escape(in_class=True) if char == "\\" else char

    def _escape(self, in_class: bool) -> str:
        """One character, or a backslash and a category's letter."""
        start = self.at - 1
        char = self._peek()
        self.at += 1
        if not char:
            raise PatternError("the pattern ends in a backslash", start)
        if char in "dwsDWS":
            return "\\" + char
        if char in _CONTROLS:
            return _CONTROLS[char]
        if char in _HEX_DIGITS:
            width = _HEX_DIGITS[char]
            digits = self.source[self.at : self.at + width]
            if not re.fullmatch(f"[0-9a-fA-F]{{{width}}}", digits) or int(digits, 16) > 0x10FFFF:
                raise PatternError(f"`\\{char}` needs {width} hexadecimal digits", start)
            self.at += width
            return chr(int(digits, 16))
        if char == "N":
            return self._named(start)
        octal = re.match("[0-7]{1,3}", self.source[start + 1 : start + 4])
        if octal and (char == "0" or in_class or len(octal[0]) == 3):
            self.at = start + 1 + len(octal[0])
            return chr(int(octal[0], 8))
        if char == "b" and in_class:
            return "\b"
        if char in "123456789":
            raise PatternError("back-references are not supported", start)
        if char in "AZbB":
            raise PatternError("anchors are not supported", start)
        if char.isascii() and char.isalpha():
            raise PatternError(f"unknown escape `\\{char}`", start)
        return char

    def _named(self, start: int) -> str:
        """The rest of `\\N{EM DASH}`."""
        name = _CHARACTER_NAME.match(self.source, self.at)
        with suppress(KeyError, UnicodeError):
            if name and len(char := unicodedata.lookup(name[1])) == 1:
                self.at = name.end()
                return char
        raise PatternError("`\\N` needs a character's Unicode name in braces", start)
