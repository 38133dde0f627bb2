"""Runs every check on one version of a grammar, reusing verdicts and holding back doubtful ones.

A syntax error may hide a declaration or a rule's name, and whatever follows from that is no news.
So while one stands, a damaged piece gets no other finding, and nothing is said that rests on the
symbol table, unless the dialect is sure that the damage stays inside the body of a rule.
"""

from __future__ import annotations

import re
from typing import TYPE_CHECKING

from errok_grammar.checks.declarations import check_declarations
from errok_grammar.checks.mentions import bad_starts, token_rules, undefined_symbols, unused_tokens
from errok_grammar.checks.spelling import Speller
from errok_grammar.model import Declaration
from errok_grammar.symbols import SymbolTable
from errok_parser.diagnostics import Diagnostic
from errok_parser.tree import Node

if TYPE_CHECKING:
    from errok_grammar.source import GrammarSource

_WORD = re.compile(r"[\w.-]+")
_PLAIN_WORD = re.compile(r"\w+")


class Checker:
    """Checks one version, and remembers for the next what it need not find out again."""

    def __init__(self, earlier: Checker | None) -> None:
        self._table: SymbolTable | None = earlier._table if earlier else None
        self._speller: Speller | None = earlier._speller if earlier else None
        self._declarations: tuple[Declaration, ...] = earlier._declarations if earlier else ()
        self._declaration_findings: list[Diagnostic] = (
            earlier._declaration_findings if earlier else []
        )

    def check(self, source: GrammarSource) -> list[Diagnostic]:
        severities = source.dialect.severities
        found = list(source.parse.diagnostics)
        for finding in self._findings(source):
            severity = severities.get(finding.code, finding.severity)
            if severity:
                same = severity == finding.severity
                found.append(finding if same else finding._replace(severity=severity))
        found = source.dialect.review(source, found)
        if any(each.severity == "error" for each in found):
            tool = source.dialect.other_tool(source.text)
            if tool:
                message = f"this is a grammar for {tool}, which errok does not read"
                return [Diagnostic("info", "other-tool", message, 0, _first_line_end(source.text))]
        return sorted(found, key=lambda each: (each.start, each.end))

    def _findings(self, source: GrammarSource) -> list[Diagnostic]:
        broken = any(each.severity == "error" for each in source.parse.diagnostics)
        found: list[Diagnostic] = []
        for piece, offset in source.pieces:
            if piece.damaged:
                found += piece.placed(piece.lowered.faults, offset)
                broken = True
            elif piece.lowered.findings:
                found += piece.placed(piece.lowered.findings, offset)
        faults = [each.fault for each in source.direct_imports if each.fault]
        if faults:
            return found + faults
        doubtful = _words_in_damage(source)
        used = set().union(*[piece.uses for piece, _ in source.pieces])
        found += unused_tokens(source, used | doubtful)
        if broken and not _damage_is_confined(source):
            return found

        found += self._check_rules(source)
        found += self._check_declarations(source)
        self._table = source.table
        if self._speller is None or self._speller.symbols is not source.table.symbols:
            self._speller = Speller(source.table.symbols)
        found += undefined_symbols(source, used, doubtful, self._speller)
        found += token_rules(source)
        if not broken:
            found += bad_starts(source)
            found += source.dialect.check_file(source)
        return found

    def _check_rules(self, source: GrammarSource) -> list[Diagnostic]:
        table, old = source.table, self._table
        comparable = old is not None and old is not table and old.settings == table.settings
        changed = table.changed_since(old) if old and comparable else set()
        found: list[Diagnostic] = []
        for piece, offset in source.pieces:
            if piece.checked_against is not table:
                if piece.damaged:
                    continue
                still_true = comparable and piece.checked_against is old
                if not (still_true and changed.isdisjoint(piece.mentions)):
                    piece.rule_findings = tuple(
                        finding
                        for rule in piece.lowered.rules
                        for finding in source.dialect.check_rule(rule, table)
                    )
                piece.checked_against = table
            if piece.rule_findings:
                found += piece.placed(piece.rule_findings, offset)
        return found

    def _check_declarations(self, source: GrammarSource) -> list[Diagnostic]:
        declarations, table = source.declarations, source.table
        if table is not self._table or declarations is not self._declarations:
            self._declarations = declarations
            self._declaration_findings = [
                *check_declarations(declarations, table, source.dialect),
                *source.dialect.check_declarations(declarations, table),
            ]
        return self._declaration_findings


def _damage_is_confined(source: GrammarSource) -> bool:
    return bool(source.damage) and all(
        isinstance(element, Node)
        and source.names[element.symbol] in source.dialect.units
        and source.dialect.confines_damage(element, source.names)
        for element, _ in source.damage
    )


def _words_in_damage(source: GrammarSource) -> set[str]:
    """Every name that the damaged text may define or use, whatever recovery made of it."""
    words: set[str] = set()
    covered = 0
    for element, offset in source.damage:
        start, covered = max(offset, covered), max(offset + element.width, covered)
        words.update(_WORD.findall(source.text, start, covered))
        words.update(_PLAIN_WORD.findall(source.text, start, covered))
    return words


def _first_line_end(text: str) -> int:
    line = re.match(r"[^\r\n]{0,80}", text)
    return line.end() if line else 0
