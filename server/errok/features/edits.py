"""Several edits at once."""

from __future__ import annotations

from collections.abc import Iterable

from errok_parser.diagnostics import Edit


def applied(text: str, edits: Iterable[Edit]) -> str:
    """`text` after edits that do not overlap, all placed in it as it stands."""
    pieces: list[str] = []
    end = 0
    for edit in sorted(edits, key=lambda edit: (edit.start, edit.end)):
        pieces += (text[end : edit.start], edit.text)
        end = edit.end
    return "".join(pieces) + text[end:]
