"""One diagnostic for a whole merge conflict.

Its two sides often do not parse one after the other, and some dialects read the markers as text of
their own, so what is found inside one says little.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import islice

from errok_parser.diagnostics import Diagnostic, Related

_MARKER = re.compile(r"(?<![^\r\n\ufeff])(?:<{7}|={7}|\|{7}|>{7})(?![^ \r\n])")
_MESSAGE = "unresolved merge conflict marker"
_MOST_CONFLICTS = 200  # each takes a pass over the diagnostics


def with_conflicts_named(text: str, diagnostics: list[Diagnostic]) -> list[Diagnostic]:
    """A conflict that caused no complaint is in a comment, a string or host code, and is left."""
    if not diagnostics or "<<<<<<<" not in text:
        return diagnostics
    for opener, middle, closer in islice(_conflicts_in(text), _MOST_CONFLICTS):
        inside: list[Diagnostic] = []
        outside: list[Diagnostic] = []
        for found in diagnostics:
            meets = opener.start() <= found.end and found.start <= closer.end()
            (inside if meets else outside).append(found)
        errors = [d for d in inside if d.severity == "error"]
        if cause := errors or [d for d in inside if _MARKER.match(text, d.start)]:
            related = (
                Related("the other side starts here", *middle.span()),
                Related("and ends here", *closer.span()),
            )
            code = "syntax" if errors else cause[0].code
            named = Diagnostic(cause[0].severity, code, _MESSAGE, *opener.span(), related)
            diagnostics = [*outside, named]
    return sorted(diagnostics, key=lambda diagnostic: diagnostic.start)


def marker_at(text: str, offset: int) -> Diagnostic | None:
    """The error for a marker that starts here."""
    marker = _MARKER.match(text, offset)
    return Diagnostic("error", "syntax", _MESSAGE, *marker.span()) if marker else None


def _conflicts_in(text: str) -> Iterator[list[re.Match[str]]]:
    markers = [each for each in _MARKER.finditer(text) if each[0][0] != "|"]
    for whole in re.finditer("<=>", "".join(marker[0][0] for marker in markers)):
        yield markers[whole.start() : whole.end()]
