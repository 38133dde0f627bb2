"""A grammar's text as atoms, which the formatter never changes, and the gaps between them."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from errok.lines import LINE_BREAK
from errok_grammar.model import Action
from errok_grammar.source import GrammarSource
from errok_parser.walk import leaves_of

if TYPE_CHECKING:
    from errok.document import Document

_TAB_SIZE = 8


class Atom:
    """A token, a comment or a whole action, with the white space before it."""

    __slots__ = ("action", "comment", "gap", "old_gap", "start", "text")

    def __init__(self, text: str, start: int, gap: str, comment: bool = False) -> None:
        self.text = text
        self.start = start
        self.old_gap = gap
        self.gap = gap
        self.comment = comment
        self.action = False

    @property
    def end(self) -> int:
        return self.start + len(self.text)

    @property
    def starts_line(self) -> bool:
        return breaks_line(self.gap)

    @property
    def follows_blank_line(self) -> bool:
        return len(LINE_BREAK.findall(self.gap)) > 1

    @property
    def indentation(self) -> str:
        return LINE_BREAK.split(self.gap)[-1]

    @property
    def tall(self) -> bool:
        return breaks_line(self.text)

    def begin_line(self, indentation: str, newline: str, blank: bool = False) -> None:
        """Put it on a line of its own, after one blank line if it had any, or if `blank`."""
        breaks = LINE_BREAK.findall(self.gap)
        if "\f" in self.gap and breaks:  # a page break is there on purpose
            old, new = (each.rpartition("\f")[2] for each in (self.indentation, indentation))
            self.gap = self.gap.removesuffix(old) + new
        else:
            breaks += [newline] * ((2 if blank else 1) - len(breaks))
            self.gap = "".join(breaks[:2]) + indentation


def breaks_line(text: str) -> bool:
    return "\n" in text or "\r" in text


def atoms_of(document: Document, source: GrammarSource) -> list[Atom]:
    """The last atom is empty, and its gap is the white space that ends the file."""
    text = document.text
    actions = {
        item.span.start: item.span.end
        for rule in source.rules
        for alternative in rule.alternatives
        for item in alternative.items
        if isinstance(item, Action)
    }
    atoms: list[Atom] = []
    end = int(text.startswith("\ufeff"))
    for token, start, is_trivia in leaves_of(document.parse.root):
        written = _trimmed(token.text) if is_trivia else token.text
        if written and start >= end:
            atom = Atom(written, start, text[end:start], is_trivia)
            if start in actions:
                atom.text, atom.action = text[start : actions[start]], True
            atoms.append(atom)
            end = atom.end
    return [*atoms, Atom("", len(text), text[end:])]


def _trimmed(trivia: str) -> str:
    """Of ASCII blanks only: a letter of another code page may have been read as Latin-1's."""
    return "" if trivia.isspace() else trivia.rstrip(" \t\r\n\f\v")


def columns_of(atoms: list[Atom]) -> Iterator[tuple[Atom, int]]:
    """Where each atom would start in its line, if the first starts the line."""
    column = 0
    for atom in atoms:
        column = _advanced(column, atom.gap)
        yield atom, column
        column = _advanced(column, atom.text)


def _advanced(column: int, text: str) -> int:
    if breaks_line(text):
        column, text = 0, LINE_BREAK.split(text)[-1]
    if "\t" not in text:
        return column + len(text)
    lead = column % _TAB_SIZE
    return column - lead + len((" " * lead + text).expandtabs(_TAB_SIZE))
