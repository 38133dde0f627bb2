"""The comments and the half-typed word around an offset."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING

from errok.lines import LINE_BREAK
from errok_parser.walk import Leaf, leaf_at, leaves_before

if TYPE_CHECKING:
    from errok.document import Document

_LONGEST_WORD = 200
_BLOCK_COMMENT = re.compile(
    r"/\*!?(.*)\*/|\(\*(.*)\*\)|--\[=*\[(.*)\]=*\]|\{-(.*)-\}|\{(.*)\}|<!--(.*)-->"
    r"|#[|=](.*)[|=]#|<#(.*)#>",
    re.DOTALL,
)
_COMMENT_MARGIN = re.compile(r"\s*(?:/{2,}!?|#+|-{2,}|;+|%+|\*+(?!\S))?\s*")


def comment_above(document: Document, offset: int) -> str:
    """The words of the comments that lead up to `offset` with no blank line between."""
    lines, kinds = document.lines, document.engine.roles.token_kinds
    comments: list[str] = []
    top = lines.line_of(offset)
    for leaf in leaves_before(document.parse.root, lines.start_of(top)):
        text = leaf.token.text.strip()
        if not text:
            continue
        line = lines.line_of(leaf.start)
        if (
            kinds.get(leaf.token.symbol) != "comment"
            or lines.line_of(leaf.start + len(text)) < top - 1
            or document.text[lines.start_of(line) : leaf.start].strip()
        ):
            break
        comments.append(text)
        top = line
    return "\n".join(comment_words(comment) for comment in reversed(comments)).strip()


def comment_words(comment: str) -> str:
    """A comment without the delimiters, margins and rulers of the usual styles."""
    block = _BLOCK_COMMENT.fullmatch(comment)
    rows = LINE_BREAK.split(block[block.lastindex or 0].strip("*") if block else comment)
    words = (_COMMENT_MARGIN.sub("", row, count=1).rstrip() for row in rows)
    return "\n".join(row for row in words if not row or row.strip("*-=/#"))


def comment_beside(document: Document, offset: int) -> str:
    """The words of a comment that ends the line of `offset`."""
    lines = document.lines
    line = lines.line_of(offset)
    last = lines.start_of(line) + len(lines.line_text(line).rstrip()) - 1
    leaf = leaf_at(document.parse.root, last)
    if (
        leaf
        and leaf.start >= offset
        and document.engine.roles.token_kinds.get(leaf.token.symbol) == "comment"
    ):
        return comment_words(leaf.token.text.strip()).strip()
    return ""


def in_comment(document: Document, leaf: Leaf, offset: int) -> bool:
    """Whether text typed at `offset`, in or just after `leaf`, would be part of a comment."""
    text = leaf.token.text
    if document.engine.roles.token_kinds.get(leaf.token.symbol) != "comment":
        return leaf.trivia and offset < leaf.end and not text.isspace()
    if offset < leaf.end or leaf.token.flaw:
        return True
    lexer = document.engine.parser.lexer
    longer = lexer.scan(text + "x").token_at(0, leaf.token.mode or lexer.initial)
    return longer.pad > len(text)


def typed_before(document: Document, offset: int, pattern: str) -> str:
    """The longest text in the line that ends at `offset` and matches `pattern`."""
    line_start = document.lines.start_of(document.lines.line_of(offset))
    found = re.search(
        f"(?:{pattern})\\Z", document.text[max(line_start, offset - _LONGEST_WORD) : offset]
    )
    return found[0] if found else ""
