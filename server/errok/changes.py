"""Reckoning with edits: applying several, finding one, joining two, moving diagnostics."""

from __future__ import annotations

from collections.abc import Iterable

from errok_parser.diagnostics import Diagnostic, Edit, Fix, Related, Span

_BLOCK = 4096


def applied(text: str, edits: Iterable[Edit]) -> str:
    """`text` after edits that do not overlap, all placed in it as it stands."""
    pieces: list[str] = []
    end = 0
    for edit in sorted(edits, key=lambda edit: (edit.start, edit.end)):
        pieces += (text[end : edit.start], edit.text)
        end = edit.end
    return "".join(pieces) + text[end:]


def edit_between(old: str, new: str) -> Edit:
    """The smallest single edit that turns one text into the other."""
    start = _common_length(old, new, min(len(old), len(new)), backwards=False)
    kept = _common_length(old, new, min(len(old), len(new)) - start, backwards=True)
    return Edit(start, len(old) - kept, new[start : len(new) - kept])


def _common_length(one: str, other: str, limit: int, backwards: bool) -> int:
    """Compares slices, which is far faster than a loop over characters."""

    def piece(text: str, start: int, end: int) -> str:
        return text[len(text) - end : len(text) - start] if backwards else text[start:end]

    length, step = 0, _BLOCK
    while step:
        end = length + step
        if end <= limit and piece(one, length, end) == piece(other, length, end):
            length = end
        else:
            step //= 2
    return length


def joined(first: Edit, second: Edit, result: str) -> Edit:
    """One edit that does what two do in turn. `result` is the text after both."""
    start = min(first.start, second.start)
    end_between = max(first.start + len(first.text), second.end)
    return Edit(start, end_between - _growth(first), result[start : end_between + _growth(second)])


def _growth(edit: Edit) -> int:
    return len(edit.text) - (edit.end - edit.start)


def touches(edit: Edit, diagnostic: Diagnostic) -> bool:
    """Whether an edit meets any place that a diagnostic points to."""
    places: list[Diagnostic | Related | Edit] = [diagnostic, *diagnostic.related]
    places += [change for fix in diagnostic.fixes for change in fix.edits]
    return any(place.start <= edit.end and edit.start <= place.end for place in places)


def moved(diagnostic: Diagnostic, edit: Edit) -> Diagnostic | None:
    """A diagnostic in the edited text, or None if the text that it marked is gone."""
    if edit.start <= diagnostic.start < diagnostic.end <= edit.end and not edit.text:
        return None
    fixes = (
        Fix(fix.title, tuple(Edit(*_moved(e.start, e.end, edit), e.text) for e in fix.edits))
        for fix in diagnostic.fixes
        if not any(e.start < edit.end and edit.start < e.end for e in fix.edits)
    )
    start, end = _moved(diagnostic.start, diagnostic.end, edit)
    related = (Related(r.message, *_moved(r.start, r.end, edit)) for r in diagnostic.related)
    return diagnostic._replace(start=start, end=end, related=tuple(related), fixes=tuple(fixes))


def _moved(start: int, end: int, edit: Edit) -> Span:
    """Text typed at either end of a span stays outside it."""
    last = edit.start + len(edit.text)
    start = start + _growth(edit) if start >= edit.end else min(start, last)
    end = end + _growth(edit) if end >= edit.end and end > edit.start else min(end, last)
    return Span(start, max(start, end))
