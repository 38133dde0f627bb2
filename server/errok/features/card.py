"""What a hover or a completion says, and its Markdown and plain forms.

The user's text stays text: it is fenced as code or escaped, and never taken as Markdown.
"""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

from errok.lines import LINE_BREAK

_PUNCTUATION = re.compile(r"[!-/:-@\[-`{-~]")


class Code(NamedTuple):
    text: str
    language: str = ""


class Quote(NamedTuple):
    """The user's own words, such as a comment."""

    text: str


class Fact(NamedTuple):
    """Our own words, which may hold Markdown, followed by pieces of the user's code."""

    words: str
    codes: Sequence[str] = ()
    more: int = 0  # how many codes were left out


Card: TypeAlias = list[Code | Quote | Fact]


def as_markdown(card: Card) -> str:
    return "\n\n".join(_markdown(block) for block in card)


def as_plain_text(card: Card) -> str:
    return "\n\n".join(
        _fact(block, block.codes) if isinstance(block, Fact) else block.text for block in card
    )


def _markdown(block: Code | Quote | Fact) -> str:
    if isinstance(block, Code):
        fence = _fence(block.text, 3)
        language = re.sub(r"[^\w-]", "", block.language)
        return f"{fence}{language}\n{block.text}\n{fence}"
    if isinstance(block, Quote):
        escaped = _PUNCTUATION.sub(r"\\\g<0>", block.text)
        return "\n".join(line.strip() for line in LINE_BREAK.split(escaped))
    return _fact(block, [_inline(code) for code in block.codes])


def _fact(fact: Fact, codes: Sequence[str]) -> str:
    return " ".join([fact.words, *codes, *([f"and {fact.more} more"] if fact.more else [])])


def _inline(code: str) -> str:
    fence, padding = _fence(code, 1), " " * ("`" in code)
    return f"{fence}{padding}{LINE_BREAK.sub(' ', code)}{padding}{fence}"


def _fence(text: str, shortest: int) -> str:
    return "`" * max([shortest, *(len(run) + 1 for run in re.findall("`+", text))])
