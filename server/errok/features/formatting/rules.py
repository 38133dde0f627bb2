"""The layout of one rule. Each function sets the gaps inside it, never the one before its name.

    name
      : first alternative  { action }
      | second             { action }
      ;

A short rule that is written on one line stays so, and so do line breaks inside an alternative.
"""

from __future__ import annotations

from itertools import dropwhile, islice, pairwise

from errok.features.formatting.atoms import Atom, columns_of
from errok_grammar.model import DialectName

LINE_WIDTH = 100
# An alternative that is wider does not push the actions of the others to the right.
WIDEST_ALIGNED = 50

_BAR_INDENT = "  "
_ITEM_INDENT = "    "

_NO_SPACE_AFTER = {"bison": ("[",), "cup": (":",), "errok": ("(", "[")}
_NO_SPACE_BEFORE = {
    "bison": ("[", "]"),
    "cup": (":",),
    "errok": (")", "[", "]", "?", "*", "+"),
}


def lay_out_rule(atoms: list[Atom], dialect: DialectName, newline: str) -> None:
    if dialect == "rustlr":
        _lay_out_lines(atoms, newline)
        return
    marks = _punctuation(atoms, "::=" if dialect == "cup" else ":")
    for before, atom in pairwise(atoms):
        if not atom.starts_line:
            atom.gap = _space_between(before, atom, dialect, before in marks or atom in marks)
    if _fits_one_line(atoms, marks):
        return
    keeps_code = any(atom.action and atom.tall and atom.starts_line for atom in atoms)
    following = _ITEM_INDENT
    leads = _leading_comments(atoms, marks) | _first_item_comments(atoms, marks)
    for atom, before in pairwise(reversed(atoms)):
        if atom.text == "::=" and not before.comment:
            atom.gap = " "
        elif atom in marks:
            if atom.text != "|" and not before.comment and "\f" not in atom.gap:
                atom.gap = ""  # a blank line may part alternatives, and nothing else
            atom.begin_line(following := _BAR_INDENT, newline)
        elif atom.comment and atom not in leads:
            if atom.starts_line:
                atom.begin_line(atom.indentation if atom.tall else following, newline)
        elif atom.action and atom.starts_line and keeps_code:
            # The inside of host code cannot move, so its first line must not.
            atom.begin_line(following := atom.indentation, newline)
        elif before in marks and before.text != "::=":
            atom.gap = " "
        elif atom.starts_line or before.text == "::=":
            atom.begin_line(following := _ITEM_INDENT, newline)
    _align_actions(atoms)
    _align_comments(atoms)


def _punctuation(atoms: list[Atom], colon: str) -> set[Atom]:
    """The rule's colon, and the bars and semicolons outside its groups."""
    marks: set[Atom] = set()
    depth = 0
    for atom in atoms:
        depth += (atom.text == "(") - (atom.text == ")")
        if atom.text in (colon, "|", ";") and depth == 0 and not atom.comment:
            marks.add(atom)
    return marks


def _leading_comments(atoms: list[Atom], marks: set[Atom]) -> set[Atom]:
    """Those that start a line and are placed as its first item, as in `/* empty */ { ... }`."""
    return {
        atom
        for atom, after in pairwise(atoms)
        if atom.comment
        and atom.starts_line
        and not (atom.tall or after.starts_line or after.comment or after in marks)
        and not (after.action and after.tall)
    }


def _first_item_comments(atoms: list[Atom], marks: set[Atom]) -> set[Atom]:
    """A `/* empty */` after CUP's `::=` belongs to the alternative, and so moves below the name."""
    return {
        atom
        for before, atom, after in zip(atoms, atoms[1:], atoms[2:], strict=False)
        if before.text == "::="
        and atom.text.startswith("/*")
        and not (atom.tall or after.comment)
        and (after in marks or not (after.starts_line or after.tall))
    }


def _space_between(before: Atom, atom: Atom, dialect: str, at_mark: bool) -> str:
    if at_mark or before.comment or atom.comment:
        return " "
    if before.text in _NO_SPACE_AFTER[dialect] or atom.text in _NO_SPACE_BEFORE[dialect]:
        return ""
    # A label, and the tag of a mid-rule action, may be one token or several.
    joined = atom.text[0] in "[>" or before.text[-1] in "<>"
    return "" if joined and not atom.gap else " "


def _fits_one_line(atoms: list[Atom], marks: set[Atom]) -> bool:
    if any(atom.starts_line or atom.tall for atom in atoms[1:]):
        return False
    if any(atom.action for atom in atoms) and any(mark.text == "|" for mark in marks):
        return False
    width = sum(len(atom.gap) + len(atom.text) for atom in atoms[1:])
    return len(atoms[0].text) + width <= LINE_WIDTH


def _align_actions(atoms: list[Atom]) -> None:
    """Line up the actions that end their alternatives, but for a `%prec`."""
    code = [atom for atom in atoms if not atom.comment]
    items = [atom for before, atom in pairwise(code) if "%prec" not in (before.text, atom.text)]
    last = [atom for atom, after in pairwise(items) if atom.action and after.text in ("|", ";")]
    _line_up(last, dict(columns_of(atoms[1:])))


def align_line_actions(atoms: list[Atom]) -> None:
    """In some lines of rustlr, line up the actions of those that hold one alternative each."""
    lines: list[list[Atom]] = []
    for atom in atoms:
        if atom.starts_line or not lines:
            lines.append([])
        if not atom.comment:
            lines[-1].append(atom)
    single = [line for line in lines if all(atom.text != "|" for atom in line[1:-1])]
    actions = [atom for line in single for atom in line if atom.action and atom.gap]
    _line_up(actions, dict(columns_of(atoms)))


def _line_up(actions: list[Atom], columns: dict[Atom, int]) -> None:
    trailing = [
        atom
        for atom in actions
        if not (atom.tall or atom.starts_line) and columns[atom] <= WIDEST_ALIGNED
    ]
    column = max((columns[atom] for atom in trailing), default=0)
    for atom in trailing:
        atom.gap += " " * (column - columns[atom])


def _align_comments(atoms: list[Atom]) -> None:
    """Line up the comments that end neighbouring lines."""
    runs: list[list[tuple[Atom, int]]] = [[]]
    body = list(dropwhile(lambda atom: not atom.starts_line, atoms[1:]))
    for before, (atom, column), after in zip(
        body, islice(columns_of(body), 1, None), body[2:], strict=False
    ):
        if not after.starts_line:
            continue
        # One that is all of its alternative, such as `/* empty */`, stands where items do.
        trails = atom.comment and not atom.starts_line and before.text not in (":", "|", "::=")
        if trails and not atom.tall and column + len(atom.text) <= LINE_WIDTH:
            runs[-1].append((atom, column))
        elif runs[-1]:
            runs.append([])
    for run in runs:
        widest = max((column for _, column in run), default=0)
        if all(widest + len(atom.text) <= LINE_WIDTH for atom, _ in run):
            for atom, column in run:
                atom.gap += " " * (widest - column)


def _lay_out_lines(atoms: list[Atom], newline: str) -> None:
    """rustlr reads by lines and splits words at white space, so neither is added or taken away."""
    for atom in atoms[1:]:
        if atom.starts_line:
            kept = atom.comment or (atom.action and atom.tall)
            usual = _BAR_INDENT if atom.text in ("|", "<==") else _ITEM_INDENT
            atom.begin_line(atom.indentation if kept else usual, newline)
        elif atom.gap:
            atom.gap = " "
