"""The layout of a whole file: where lines start, and what parts its declarations and rules."""

from __future__ import annotations

import re
from bisect import bisect_left
from itertools import groupby, pairwise

from errok.features.formatting.atoms import Atom, columns_of
from errok.features.formatting.rules import align_line_actions, lay_out_rule
from errok.lines import LINE_BREAK, line_break_of
from errok_grammar.model import Rule
from errok_grammar.source import GrammarSource
from errok_parser.diagnostics import Edit

_DIRECTIVE = re.compile(r"%[\w-]+")


class Layout:
    """Sets every gap of a file."""

    def __init__(self, source: GrammarSource, atoms: list[Atom]) -> None:
        self.added: dict[Atom, Rule] = {}  # the semicolons that were left out
        self._dialect = source.dialect.name
        self._newline = line_break_of(source.text)
        self._atoms = self._with_semicolons(atoms, source.rules)
        self._closed = {rule.span for rule in self.added.values()}
        self._starts = [atom.start - (atom in self.added) / 2 for atom in self._atoms]
        self._in_rules: set[Atom] = set()
        heads = {rule.span.start for rule in source.rules}
        heads |= {declaration.span.start for declaration in source.declarations}
        if self._dialect in ("bison", "errok"):
            heads |= {atom.start for atom in atoms if atom.text == "%%"}
        self._lay_out_lines(heads, source.rules)
        tall = [self._lay_out_rule(rule) for rule in source.rules]
        if self._dialect == "rustlr":  # some of its directives take the rest of the line as code
            self._align_pieces(source.rules)
        else:
            self._part_rules(source.rules, tall)
            self._tidy_declarations()
        self._trim_ends()

    def edits(self) -> list[Edit]:
        return [
            Edit(atom.start, atom.start, atom.gap + atom.text)
            if atom in self.added
            else Edit(atom.start - len(atom.old_gap), atom.start, atom.gap)
            for atom in self._atoms
            if atom.gap != atom.old_gap or atom in self.added
        ]

    def _with_semicolons(self, atoms: list[Atom], rules: tuple[Rule, ...]) -> list[Atom]:
        """A missing `;` goes after the comments on the rule's last line."""
        unclosed = {
            rule.span.end: rule
            for rule in rules
            if not rule.terminated and self._dialect != "rustlr"
        }
        result: list[Atom] = []
        waiting: Rule | None = None
        for atom in atoms:
            if waiting and (atom.starts_line or not atom.comment):
                last = result[-1]
                result.append(Atom(";", last.end, self._newline if last.comment else ""))
                self.added[result[-1]], waiting = waiting, None
            result.append(atom)
            waiting = unclosed.pop(atom.end, waiting)
        return result

    def _range_of(self, rule: Rule) -> range:
        first = bisect_left(self._starts, rule.span.start)
        after = bisect_left(self._starts, rule.span.end - 0.75)
        if rule.span in self._closed:
            while self._atoms[after - 1] not in self.added:
                after += 1
        return range(first, after)

    def _lay_out_lines(self, heads: set[int], rules: tuple[Rule, ...]) -> None:
        """Outside the rules: each declaration starts a line, and its comments move with it."""
        for rule in rules:
            self._in_rules.update(self._atoms[index] for index in self._range_of(rule)[1:])
        moved: str | None = None  # the old indentation of the next head
        for atom, before in pairwise(reversed(self._atoms)):
            if atom.start in heads and atom not in self.added:
                moved = atom.indentation
                if atom.starts_line or not before.comment:
                    atom.begin_line("", self._newline)
            elif atom.starts_line and atom not in self._in_rules:
                along = atom.comment and not atom.tall and atom.indentation == moved
                atom.begin_line("" if along else atom.indentation, self._newline)
        first = self._atoms[0]
        first.gap = "" if first.start in heads else first.indentation

    def _lay_out_rule(self, rule: Rule) -> bool:
        """Says whether the rule takes several lines."""
        indexes = self._range_of(rule)
        atoms = self._atoms[indexes.start : indexes.stop]
        lay_out_rule(atoms, self._dialect, self._newline)
        return any(atom.starts_line for atom in atoms[1:])

    def _part_rules(self, rules: tuple[Rule, ...], tall: list[bool]) -> None:
        """A blank line goes between two rules if either takes several lines."""
        for index, (rule, following) in enumerate(pairwise(rules)):
            between = self._atoms[self._range_of(rule).stop : self._range_of(following).start + 1]
            first = next((atom for atom in between if atom.starts_line), None)
            if first and (tall[index] or tall[index + 1]):
                first.begin_line(first.indentation, self._newline, blank=True)

    def _align_pieces(self, rules: tuple[Rule, ...]) -> None:
        """In rustlr a rule is often a run of lines, each with its name."""
        runs: list[list[Atom]] = []
        for rule in rules:
            atoms = [self._atoms[index] for index in self._range_of(rule)]
            if not runs or runs[-1][0].text != atoms[0].text or atoms[0].follows_blank_line:
                runs.append([])
            runs[-1] += atoms
        for run in runs:
            align_line_actions(run)

    def _tidy_declarations(self) -> None:
        """Single spaces, except in a block of lines whose author has lined up columns."""
        for before, atom in pairwise(self._atoms[:-1]):
            if not (atom in self._in_rules or atom.starts_line or atom.comment or before.comment):
                atom.gap = _gap_in_declaration(before, atom)
        block: list[Atom] = []
        for atom in self._atoms:
            if atom.follows_blank_line or atom in self._in_rules or not atom.text:
                _tidy_block(block)
                block = []
            if atom.text and atom not in self._in_rules:
                block.append(atom)

    def _trim_ends(self) -> None:
        *others, end = self._atoms
        # An epilogue is host code up to the last character.
        in_code = len(others) > 1 and others[-2].text == "%%" and not others[-1].gap
        if not others:
            end.gap = ""
        elif not in_code and not others[-1].text[-1].isspace():
            end.gap = next(iter(LINE_BREAK.findall(end.gap)), self._newline)


def _gap_in_declaration(before: Atom, atom: Atom) -> str:
    if atom.text in (",", ";"):
        return ""
    follows_directive = _DIRECTIVE.fullmatch(before.text) and atom.text[0] != "="
    is_operand = atom.text[0] in "'\"_" or atom.text[0].isalpha()
    parts_operands = is_operand and before.text[-1] in "'\">}"
    is_spaced = follows_directive or parts_operands or before.text == "," or atom.text[:2] == "{:"
    return atom.gap or (" " if is_spaced else "")


def _tidy_block(atoms: list[Atom]) -> None:
    line = 0
    placed = []
    for atom, column in columns_of(atoms):
        line += atom.starts_line
        placed.append((line, column, atom))
    columns = {key: {c for _, c, _ in row} for key, row in groupby(placed, lambda each: each[0])}
    wide = [each for each in placed if each[2].gap not in ("", " ") and not each[2].starts_line]
    if not any(c in columns.get(n + step, ()) for n, c, _ in wide for step in (-1, 1)):
        for _, _, atom in wide:
            atom.gap = " "
