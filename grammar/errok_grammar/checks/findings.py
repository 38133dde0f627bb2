"""Runs every check on one version of a grammar, reusing verdicts and holding back doubtful ones.

A syntax error may hide a declaration or a rule's name, and whatever follows from that is no news.
So while one stands, a damaged piece gets no other finding, and nothing is said that rests on the
symbol table, unless the dialect is sure that the damage stays inside the body of a rule.
"""

from __future__ import annotations

import re
from typing import TYPE_CHECKING

from errok_grammar.checks.listing import Listing
from errok_grammar.checks.mentions import bad_starts, token_rules, undefined_symbols, unused_tokens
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
        self._table: SymbolTable | None = (
            earlier._table if earlier else None
        )  # of the last verdicts
        self._listing: Listing | None = earlier._listing if earlier else None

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
        for piece, offset in source.row.remarkable:
            lowered = piece.lowered
            found += piece.placed(lowered.faults if piece.damaged else lowered.findings, offset)
            broken = broken or bool(lowered.faults)
        faults = [each.fault for each in source.direct_imports if each.fault]
        if faults:
            return found + faults
        if self._listing is None or not self._listing.holds_for(source):
            self._listing = Listing(source)
        listing, doubtful = self._listing, _words_in_damage(source)
        found += unused_tokens(source, listing, doubtful)
        if broken and not _damage_is_confined(source):
            return found

        found += self._check_rules(source)
        found += listing.findings
        found += undefined_symbols(source, listing, doubtful)
        found += token_rules(source, listing)
        if not broken:
            found += bad_starts(source, listing)
            found += source.dialect.check_file(source)
        return found

    def _check_rules(self, source: GrammarSource) -> list[Diagnostic]:
        table, old, self._table = source.table, self._table, source.table
        comparable = old is not None and old is not table and old.settings == table.settings
        changed = table.changed_since(old) if old and comparable else set()
        found: list[Diagnostic] = []
        for piece, offset in zip(source.row.pieces, source.row.starts, strict=True):
            if piece.checked_against is not table:
                if piece.damaged:
                    continue
                still_true = comparable and piece.checked_against is old
                still_true = still_true and changed.isdisjoint(piece.uses)
                if not (still_true and changed.isdisjoint(piece.rule_names)):
                    piece.rule_findings = tuple(
                        finding
                        for rule in piece.lowered.rules
                        for finding in source.dialect.check_rule(rule, table)
                    )
                piece.checked_against = table
            if piece.rule_findings:
                found += piece.placed(piece.rule_findings, offset)
        return found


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
