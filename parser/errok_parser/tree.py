"""The immutable, lossless syntax tree.

Elements store widths, not positions, so an edit leaves the rest of the tree valid. A width
includes the trivia before the element's first token. The root's children are the start symbol
and the end token, which carries the trailing trivia; where a parse gave up, the start symbol's
place is taken by an error node.

A node's children match its production one for one, even after recovery: made-up tokens are
`MISSING`, an `error` in the production is an error node, and tokens that a repair skipped are an
error node in the trivia of the next token. Hidden lists are the exception: see `lists.py`.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, TypeAlias

from errok_parser.rules import ERROR, Production

if TYPE_CHECKING:
    from errok_parser.lexer.modes import ModeStack

# A token's flaw.
MISSING = 1  # made up by recovery, with empty text
UNCLOSED = 2  # a string or block that recovery ended without its closer
UNOPENED = 3  # a block that recovery began without its opener

# The reach of an element that must never be reused.
FRAGILE = 1 << 60

ERROR_PRODUCTION = Production(-1, ERROR, ())


class Token:
    __slots__ = (
        "damaged",
        "flaw",
        "lexed",
        "mode",
        "next_mode",
        "pad",
        "reach",
        "symbol",
        "text",
        "trivia",
        "width",
    )
    rank = 0

    def __init__(
        self,
        symbol: int,
        text: str,
        trivia: tuple[Element, ...] = (),
        pad: int = 0,
        reach: int = FRAGILE,
        mode: ModeStack | None = None,
        next_mode: ModeStack | None = None,
        flaw: int = 0,
        damaged: bool = False,
    ) -> None:
        self.symbol = symbol
        self.lexed = symbol  # differs from `symbol` where the parser took a fallback
        self.text = text
        self.trivia = trivia  # white space, comments and skipped tokens, before the text
        self.pad = pad  # the width of the trivia
        self.width = pad + len(text)
        self.reach = reach  # how many characters past its end the lexer looked
        self.mode = mode  # the lexer's mode before the trivia
        self.next_mode = next_mode  # and after the text
        self.flaw = flaw
        self.damaged = damaged  # recovery touched it or its trivia

    def taken_as(self, symbol: int) -> Token:
        token = self._with_trivia(self.trivia, self.pad, self.reach, self.damaged)
        token.symbol = symbol
        return token

    def after(self, skipped: Iterable[Element]) -> Token:
        """This token, carrying skipped elements as an error node before its trivia."""
        error = error_node(skipped)
        return self._with_trivia((error, *self.trivia), error.width + self.pad, FRAGILE, True)

    def _with_trivia(
        self, trivia: tuple[Element, ...], pad: int, reach: int, damaged: bool
    ) -> Token:
        modes = self.mode, self.next_mode
        return Token(self.lexed, self.text, trivia, pad, reach, *modes, self.flaw, damaged)


class Node:
    __slots__ = (
        "children",
        "damaged",
        "memo",
        "next_mode",
        "production",
        "rank",
        "reach",
        "state",
        "symbol",
        "width",
    )

    def __init__(
        self,
        production: Production,
        children: tuple[Element, ...],
        width: int,
        damaged: bool = False,
        state: int = -1,
        reach: int = FRAGILE,
        next_mode: ModeStack | None = None,
        rank: int = 0,
    ) -> None:
        self.symbol = production.lhs
        self.production = production
        self.children = children
        self.width = width
        self.damaged = damaged  # recovery touched something inside
        self.state = state  # the parser's state before its first child
        self.reach = reach  # how many characters past its end decided its shape
        self.next_mode = next_mode  # the lexer's mode at its end
        self.rank = rank  # above 0 in a chunk of a list
        # What others derive from this node alone, with relative offsets, so it is reused with it.
        self.memo: dict[Any, Any] | None = None


Element: TypeAlias = Token | Node


def node_of(production: Production, children: Iterable[Element]) -> Node:
    """A node that is not meant for reuse."""
    kept = tuple(children)
    width = sum(child.width for child in kept)
    return Node(production, kept, width, any(child.damaged for child in kept))


def error_node(children: Iterable[Element]) -> Node:
    node = node_of(ERROR_PRODUCTION, children)
    node.damaged = True
    return node


def missing_token(symbol: int) -> Token:
    return Token(symbol, "", flaw=MISSING, damaged=True)
