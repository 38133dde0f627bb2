"""A unit's tokens in a row, and the values of the literal ones.

Even a damaged node matches its productions, so with its error nodes left out the row is always
well formed. A token that recovery made up is in it, with no text.
"""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

from errok_grammar.literals import quoted, unquoted
from errok_grammar.model import Name
from errok_parser.diagnostics import Diagnostic, Edit, Fix, Span
from errok_parser.rules import ERROR
from errok_parser.tree import Element, Node, Token

INT_MAX = 2**31 - 1

_ESCAPE = re.compile(
    r"""\\(?:(?P<octal>[0-7]{1,3})|(?P<hex>x[0-9a-fA-F]+|u[0-9a-fA-F]{4}|U[0-9a-fA-F]{8})"""
    r"""|[abfnrtv"'?\\]|(?P<unknown>.))|(?P<null>\0)""",
    re.DOTALL,
)


class Leaf(NamedTuple):
    kind: str  # the token's name in bison.errok; a literal token's text, without quotes
    text: str
    span: Span
    sound: bool  # recovery touched neither it nor what stands before it


END = Leaf("", "", Span(0, 0), True)


class Leaves:
    """Reads the row from left to right, and collects what is wrong in it."""

    def __init__(self, node: Node, offset: int, names: Sequence[str]) -> None:
        self.findings: list[Diagnostic] = []
        self.faults: list[Diagnostic] = []
        row = self._flatten(node, offset, names)
        first = next((leaf.span.start for leaf in row if leaf.text), offset)
        self.span = Span(first, next((leaf.span.end for leaf in row[::-1] if leaf.text), offset))
        self.left = [END, *reversed(row)]

    def _flatten(self, node: Node, offset: int, names: Sequence[str]) -> list[Leaf]:
        """It meets every token of a file, and so builds its tuples without their constructors."""
        new, row = tuple.__new__, []
        kinds, comma = _kinds(tuple(names))
        pending: list[Element] = [node]
        sound = True
        while pending:
            element = pending.pop()
            if isinstance(element, Token):
                for piece in element.trivia:
                    if piece.symbol == comma:
                        self._find_commas(element, offset)
                        break
                span = new(Span, (offset + element.pad, offset + element.width))
                kind = kinds[element.symbol]
                row.append(new(Leaf, (kind, element.text, span, sound and not element.damaged)))
                sound = True
            elif element.symbol == ERROR:
                sound = False
            else:
                pending += element.children[::-1]
                continue
            offset += element.width
        return row

    def _find_commas(self, token: Token, offset: int) -> None:
        for piece in token.trivia:
            if isinstance(piece, Token) and piece.text == ",":
                fix = Fix("remove `,`", (Edit(offset, offset + 1, " " * (token.pad == 1)),))
                message = "this `,` means nothing; names are separated by white space"
                self.findings.append(
                    Diagnostic("warning", "ignored-text", message, offset, offset + 1, fixes=(fix,))
                )
            offset += piece.width

    def take(self, *kinds: str) -> Leaf | None:
        """The next leaf, if it is of one of these kinds. One that is made up is taken silently."""
        if self.left[-1].kind not in kinds:
            return None
        leaf = self.left.pop()
        return leaf if leaf.text else None

    def error(self, code: str, message: str, span: Span, *fixes: Fix) -> None:
        self.findings.append(Diagnostic("error", code, message, *span, fixes=fixes))

    def symbol(self, leaf: Leaf) -> Name:
        if leaf.kind == "CHARACTER":
            return self._character(leaf)
        if leaf.kind == "NAME":
            return Name("error" if leaf.text == "YYerror" else leaf.text, leaf.span)
        self._escapes_are_valid(leaf)
        if leaf.kind == "TRANSLATED":
            return Name(leaf.text[2:-1] or '""', Span(leaf.span.start + 2, leaf.span.end - 1))
        return Name(leaf.text, leaf.span)

    def _character(self, leaf: Leaf) -> Name:
        """`'A'` and `'\\101'` are one token, so each character gets one spelling."""
        if not leaf.sound or not self._escapes_are_valid(leaf):
            return Name(leaf.text, leaf.span)
        text = _ESCAPE.sub(_unescaped, leaf.text[1:-1])
        if len(text) == 1 and leaf.text.isascii():
            return Name(quoted(text, "'"), leaf.span)
        if not text:
            self.error("bad-literal", "single quotes must hold a character", leaf.span)
            return Name(leaf.text, leaf.span)
        string = quoted(text, '"')
        fix = Fix(f"change to `{string}`", (Edit(*leaf.span, string),))
        if len(text) > 1:
            self.error("bad-literal", "single quotes hold only one character", leaf.span, fix)
        else:
            message = "single quotes hold only one byte, and in UTF-8 this character takes more"
            self.error("encoding", message, leaf.span, fix)
        return Name(leaf.text, leaf.span)

    def _escapes_are_valid(self, leaf: Leaf) -> bool:
        for escape in _ESCAPE.finditer(leaf.text):
            if escape["unknown"]:
                message = f"unknown escape `{escape[0]}`"
            elif escape["null"]:
                message = "a literal cannot hold a null character"
            elif (escape["octal"] or escape["hex"]) and not 0 < _code_of(escape) < 256:
                message = f"`{escape[0]}` is out of range: an escape is a byte from 1 to 255"
            else:
                continue
            self.error("bad-literal", message, Span(*escape.span()).shifted(leaf.span.start))
            return False
        return True

    def string(self, leaf: Leaf) -> str:
        self._escapes_are_valid(leaf)
        return unquoted(leaf.text)

    def number(self, leaf: Leaf) -> int:
        hexadecimal = leaf.text[:2] in ("0x", "0X")
        digits = (leaf.text[2:] if hexadecimal else leaf.text).lstrip("0")[:20]
        value = int(digits or "0", 16 if hexadecimal else 10)
        if value > INT_MAX:
            self.error("bad-literal", f"this number is larger than {INT_MAX}", leaf.span)
        return min(value, INT_MAX)

    def tag(self, leaf: Leaf, wildcards: bool = False) -> Name:
        """The type between the angle brackets."""
        inside = leaf.text[1:].removesuffix(">")
        if leaf.text in ("<*>", "<>") and not wildcards:
            message = f"`{leaf.text}` is only for `%destructor` and `%printer`; name a type here"
            self.faults.append(Diagnostic("error", "syntax", message, *leaf.span))
        return Name(inside, Span(leaf.span.start + 1, leaf.span.start + 1 + len(inside)))


@cache
def _kinds(names: tuple[str, ...]) -> tuple[list[str], int]:
    """The kind of each symbol, and the symbol of a stray comma."""
    return [name.strip("'\"") for name in names], names.index("STRAY_COMMA")


def _code_of(escape: re.Match[str]) -> int:
    return int(escape["octal"], 8) if escape["octal"] else int(escape["hex"][1:], 16)


def _unescaped(escape: re.Match[str]) -> str:
    return chr(_code_of(escape)) if escape["octal"] or escape["hex"] else unquoted(f"'{escape[0]}'")
