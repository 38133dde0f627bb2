"""Bison 3.8 and Yacc. An error here means that Bison refuses the file, whatever its flags."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, cast

from errok_grammar.dialects import Dialect, Lowered
from errok_grammar.dialects.bison import symbol_checks
from errok_grammar.dialects.bison.host_code import unclosed_in
from errok_grammar.dialects.bison.leaves import Leaves
from errok_grammar.dialects.bison.lower_declaration import lower_declaration
from errok_grammar.dialects.bison.lower_rule import lower_rule
from errok_grammar.dialects.bison.options import Options
from errok_grammar.dialects.bison.other_tools import other_tool
from errok_grammar.dialects.bison.run_on import with_run_on_blamed
from errok_grammar.dialects.bison.skeletons import check_skeleton
from errok_grammar.dialects.bison.values import Typing, check_mixed_typing, check_values, typing_of
from errok_grammar.model import Declaration, Grammar, Rule, Symbol
from errok_parser.diagnostics import Diagnostic
from errok_parser.rules import ERROR
from errok_parser.tree import Element, Node
from errok_parser.walk import leaves_of

if TYPE_CHECKING:
    from errok_grammar.source import GrammarSource
    from errok_grammar.symbols import SymbolTable


class Bison(Dialect):
    name = "bison"
    units = frozenset(("rule", "declaration", "inner_declaration", "setting", "epilogue"))
    builtin_tokens = frozenset(("YYEOF", "YYUNDEF"))
    prec_declares = True
    undefined_in_declaration = "warning"

    def lower(self, node: Node, offset: int, names: Sequence[str]) -> Lowered:
        unit, leaves = names[node.symbol], Leaves(node, offset, names)
        if unit == "rule":
            return lower_rule(leaves, node.damaged)
        if unit == "epilogue":
            code = leaves.left[1]
            return Lowered(
                faults=unclosed_in(code.text, code.span.start) if not node.damaged else ()
            )
        return lower_declaration(leaves, node.damaged, unit == "inner_declaration")

    def confines_damage(self, node: Node, names: Sequence[str]) -> bool:
        """It does so in a rule with a sound head, before any `;`, unless a `:` was skipped."""
        if names[node.symbol] != "rule":
            return False
        in_body = False
        pending: list[Element] = [node]
        while pending:
            element = pending.pop()
            if isinstance(element, Node) and element.symbol != ERROR:
                pending += element.children[::-1]
            elif element.damaged or isinstance(element, Node):
                if not in_body or any(token.text == ":" for token, _, _ in leaves_of(element)):
                    return False
            elif element.text in (":", "|", ";"):
                in_body = element.text != ";"
        return True

    def other_tool(self, text: str) -> str | None:
        return other_tool(text)

    def builtins_given(self, declarations: Sequence[Declaration]) -> frozenset[str]:
        """In a file with its own token for the end, `YYEOF` is a name like any other."""
        has_end = any(entry.number == 0 for each in declarations for entry in each.entries)
        return self.builtin_tokens - {"YYEOF"} if has_end else self.builtin_tokens

    def adjust_symbols(
        self, symbols: dict[str, Symbol], declarations: Sequence[Declaration]
    ) -> None:
        """`YYEOF` is the end of the input, unless the file has its own name for that."""
        end = symbols.get("YYEOF")
        if end and end.number is None and all(each.number != 0 for each in symbols.values()):
            symbols["YYEOF"] = end._replace(number=0)

    def settings(
        self, declarations: Sequence[Declaration], symbols: Mapping[str, Symbol]
    ) -> Typing:
        return typing_of(declarations, symbols)

    def check_rule(self, rule: Rule, table: SymbolTable) -> Iterator[Diagnostic]:
        yield from check_values(rule, table.symbols, cast(Typing, table.settings))
        yield from symbol_checks.check_prec(rule, table)

    def check_declarations(
        self, declarations: Sequence[Declaration], table: SymbolTable
    ) -> Iterator[Diagnostic]:
        options = Options(declarations)
        yield from options.findings
        yield from check_skeleton(options)
        yield from symbol_checks.check_raw_tokens(options, table.symbols)
        yield from symbol_checks.check_numbers(declarations, table.symbols)
        yield from symbol_checks.check_aliases(declarations)
        yield from symbol_checks.check_attached_code(declarations, table.symbols)

    def check_file(self, source: GrammarSource) -> Iterator[Diagnostic]:
        yield from symbol_checks.check_glr_marks(source)
        if not cast(Typing, source.table.settings).typed:
            yield from check_mixed_typing(source)

    def review(self, source: GrammarSource, found: list[Diagnostic]) -> list[Diagnostic]:
        return with_run_on_blamed(source, found)

    def finish(self, grammar: Grammar) -> Grammar:
        options = Options(grammar.declarations)
        return grammar._replace(
            glr="glr-parser" in options.directives, table_type=options.value("lr.type") or "lalr"
        )


DIALECT = Bison()
