"""CUP 0.11b. An error here means that CUP writes no parser, whatever its flags."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, ClassVar, cast

from errok_grammar.dialects import Dialect, Lowered
from errok_grammar.dialects.cup import checks, lowering, scanning
from errok_grammar.dialects.parts import parts_of
from errok_grammar.dialects.undeclared import once_each
from errok_grammar.model import Alternative, Declaration, Grammar, Rule, Symbol
from errok_grammar.symbols import ASSOCIATIVITIES, SymbolTable
from errok_parser.diagnostics import Diagnostic, Severity
from errok_parser.rules import Associativity, Precedence
from errok_parser.tree import Node

if TYPE_CHECKING:
    from errok_grammar.source import GrammarSource


class Cup(Dialect):
    name = "cup"
    units = frozenset(
        {"package", "import", "class", "code", "terminals", "nonterminals", "precedence", "start"}
        | {"rule"}
    )
    token_kinds = frozenset(("token",))
    undefined_words = "is not declared"
    severities: ClassVar[dict[str, Severity | None]] = {"token-has-rules": "warning"}
    token_template = "terminal {name};"
    nonterminal_template = "non terminal {name};"
    rule_template = "{name} ::=\n    {token}\n  ;"

    def lower(self, node: Node, offset: int, names: Sequence[str]) -> Lowered:
        return lowering.lower(node, offset, names)

    def confines_damage(self, node: Node, names: Sequence[str]) -> bool:
        """It lies in an alternative, and the rule around it is whole and has swallowed no other."""
        parts = parts_of(node, 0, names)
        frame = [part for part in parts if part.role != "alternative"]
        return (
            [part.role for part in (*frame[:2], *frame[-1:])] == ["name", '"::="', "';'"]
            and not any(part.element.damaged for part in frame)
            and not any("::=" in part.text for part in parts[2:])
        )

    def adjust_symbols(
        self, symbols: dict[str, Symbol], declarations: Sequence[Declaration]
    ) -> None:
        """A terminal's last precedence holds, and a nonterminal has none."""
        lines = (each for each in declarations if each.kind in ASSOCIATIVITIES)
        for level, line in enumerate(lines, 1):
            precedence = Precedence(level, cast(Associativity, line.kind))
            for entry in line.entries:
                if symbol := symbols.get(entry.name.text):
                    kept = precedence if symbol.terminal else None
                    symbols[symbol.name] = symbol._replace(precedence=kept)

    def check_rule(self, rule: Rule, table: SymbolTable) -> Iterable[Diagnostic]:
        return checks.check_rule(rule, table)

    def check_declarations(
        self, declarations: Sequence[Declaration], table: SymbolTable
    ) -> Iterable[Diagnostic]:
        return checks.check_declarations(declarations, table)

    def check_file(self, source: GrammarSource) -> Iterable[Diagnostic]:
        return (*checks.check_file(source), *scanning.check_ending(source))

    def review(self, source: GrammarSource, found: list[Diagnostic]) -> list[Diagnostic]:
        return scanning.as_cup_reads(source, checks.graded(source, once_each(found)))

    def finish(self, grammar: Grammar) -> Grammar:
        """Leave out what CUP ignores: rules for undeclared names, and `%prec` of a nonterminal."""
        symbols = grammar.symbols
        nonterminals = {
            entry.name.text
            for declaration in grammar.declarations
            if declaration.kind == "nterm"
            for entry in declaration.entries
        }

        def kept(alternative: Alternative) -> Alternative:
            ignored = alternative.prec and alternative.prec.text in nonterminals
            return alternative._replace(prec=None) if ignored else alternative

        rules = tuple(
            rule._replace(alternatives=tuple(map(kept, rule.alternatives)))
            for rule in grammar.rules
            if rule.name.text in nonterminals
        )
        symbols = {name: s for name, s in symbols.items() if s.terminal or name in nonterminals}
        starts = grammar.starts
        if rules and not any(each.kind == "start" for each in grammar.declarations):
            starts = (rules[0].name.text,)
        return grammar._replace(rules=rules, symbols=symbols, starts=starts)


DIALECT = Cup()
