"""What completion returns."""

from __future__ import annotations

from typing import NamedTuple


class Suggestion(NamedTuple):
    text: str
    kind: str  # an LSP semantic token type
    detail: str = ""
    summary: str = ""  # our own words, in Markdown


class Completion(NamedTuple):
    start: int  # a suggestion replaces the text from here to the cursor
    suggestions: list[Suggestion]  # the likeliest first
