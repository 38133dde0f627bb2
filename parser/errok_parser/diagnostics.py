"""What errok says about a text. Every position is a character offset, and ends are exclusive."""

from __future__ import annotations

from typing import Literal, NamedTuple

Severity = Literal["error", "warning", "info", "hint"]


class Span(NamedTuple):
    start: int
    end: int

    def shifted(self, by: int) -> Span:
        return Span(self.start + by, self.end + by)


class Related(NamedTuple):
    """Another place in the same text that explains a diagnostic."""

    message: str
    start: int
    end: int


class Edit(NamedTuple):
    start: int
    end: int
    text: str

    def apply(self, text: str) -> str:
        return text[: self.start] + self.text + text[self.end :]


class Fix(NamedTuple):
    """Edits that do not overlap, all placed in the text as it stands.

    They may break a line with LF in any file: whoever offers a fix converts that.
    """

    title: str
    edits: tuple[Edit, ...]


class Diagnostic(NamedTuple):
    severity: Severity
    code: str
    message: str
    start: int
    end: int
    related: tuple[Related, ...] = ()
    fixes: tuple[Fix, ...] = ()
    label: str = ""  # a few words to print beside the carets
    notes: tuple[str, ...] = ()  # further lines: an example, a derivation, a cure
    faded: bool = False  # marks text that has no effect

    def shifted(self, by: int) -> Diagnostic:
        if not by:
            return self
        return self._replace(
            start=self.start + by,
            end=self.end + by,
            related=tuple(Related(r.message, r.start + by, r.end + by) for r in self.related),
            fixes=tuple(
                Fix(fix.title, tuple(Edit(e.start + by, e.end + by, e.text) for e in fix.edits))
                for fix in self.fixes
            ),
        )


def syntax_error(message: str, start: int, end: int) -> Diagnostic:
    return Diagnostic("error", "syntax", message, start, end)
