"""The name that a misspelt one was probably meant to be."""

from __future__ import annotations

from collections.abc import Iterable

from errok_parser.diagnostics import Diagnostic, Edit, Fix, Span

# Past this many edits, a name is another name and no misspelling.
MAX_EDITS = 3


def nearest(word: str, candidates: Iterable[str]) -> str | None:
    """The first of the closest candidates, if it takes at most one edit for three letters.

    A change of letter case is free, and a swap of neighbours is one edit. Failing that, the word
    may be the first half or more of a candidate.
    """
    folded, length = word.lower(), len(word)
    letters = set(folded)
    limit = min(length // 3, MAX_EDITS)
    pool = [each for each in candidates if each != word]
    lengths = range(length - limit, length + limit + 1)
    best = None
    for candidate in [each for each in pool if len(each) in lengths]:
        other = candidate.lower()
        if len(letters.difference(other)) <= limit and len(set(other) - letters) <= limit:
            edits = _distance(folded, other, limit)
            if edits <= limit:
                best, limit = candidate, edits - 1
    if best or length < 3:
        return best
    longer = [each for each in pool if each.startswith(word) and len(each) <= 2 * length]
    return min(longer, key=len, default=None)


def _distance(one: str, other: str, limit: int) -> int:
    """The edit distance, or anything above `limit` if it is."""
    pending = [(0, 0, 0)]
    best = limit + 1
    while pending:
        i, j, edits = pending.pop()
        while i < len(one) and j < len(other) and one[i] == other[j]:
            i, j = i + 1, j + 1
        left, right = len(one) - i, len(other) - j
        if not left or not right:
            best = min(best, edits + left + right)
        elif edits + max(abs(left - right), 1) < best:
            pending += [(i + 1, j, edits + 1), (i, j + 1, edits + 1), (i + 1, j + 1, edits + 1)]
            if one[i : i + 2] == other[j : j + 2][::-1]:
                pending.append((i + 2, j + 2, edits + 1))
    return best


def respelling(span: Span, meant: str) -> Fix:
    return Fix(f"change to `{meant}`", (Edit(*span, meant),))


def suggesting(fault: Diagnostic, meant: str | None) -> Diagnostic:
    """The fault, asking whether what it marks was to be `meant`, and with that as its first fix."""
    if meant is None:
        return fault
    fix = respelling(Span(fault.start, fault.end), meant)
    message = f"{fault.message}; did you mean `{meant}`?"
    return fault._replace(message=message, fixes=(fix, *fault.fixes))
