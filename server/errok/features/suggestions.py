"""What completion returns."""

from __future__ import annotations

from typing import NamedTuple


class Suggestion(NamedTuple):
    text: str
    kind: str  # an LSP semantic token type
    detail: str = ""
    summary: str = ""  # our own words, in Markdown


class Completion(NamedTuple):
    start: int  # of the text that a suggestion replaces
    end: int  # the cursor, or just past a closing quote
    suggestions: list[Suggestion]  # the likeliest first
