"""rustlr 0.6.6. An error here means that rustlr writes no parser, whatever its flags."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, ClassVar, cast

from errok_grammar.dialects import Dialect, Lowered
from errok_grammar.dialects.rustlr import checks, directives, lines, rules
from errok_grammar.dialects.undeclared import once_each
from errok_grammar.model import Declaration, Grammar, Symbol
from errok_grammar.symbols import ASSOCIATIVITIES
from errok_parser.diagnostics import Diagnostic, Severity
from errok_parser.rules import Associativity, Precedence
from errok_parser.tree import Node

if TYPE_CHECKING:
    from errok_grammar.source import GrammarSource

# Other tools that take `.grammar` files, each with a line that only it has.
_OTHER_TOOLS = {
    "Lezer": r"@(?:top|tokens|skip|precedence|external|detectDelim)\b",
    "Beaver": r"%(?:terminals|goal|typeof)\b",
    "SableCC": r"(?:Productions|Ignored Tokens)[ \t\r]*$",
}
_START_LINE = r"(?m)^[ \t]*(?:topsym|startsymbol)\s"


class Rustlr(Dialect):
    name = "rustlr"
    units = frozenset(("directive", "rule", "unknown"))
    predeclared = (rules.WILDCARD,)
    token_kinds = frozenset(("token",))
    undefined_words = "is not declared"
    using_kinds = frozenset(("start", "errsym", "resync"))
    undefined_in_declaration = None  # it depends on the directive and the order: see `checks`
    severities: ClassVar[dict[str, Severity | None]] = {"redeclared": "warning", "no-rules": None}
    token_template = "terminal {name}"
    nonterminal_template = "nonterminal {name}"
    rule_template = "{name} --> {token}"

    def lower(self, node: Node, offset: int, names: Sequence[str]) -> Lowered:
        lower = {"directive": directives.lower, "rule": rules.lower, "unknown": lines.lower}
        return lower[names[node.symbol]](node, offset, names)

    def other_tool(self, text: str) -> str | None:
        if re.search(_START_LINE, text):
            return None
        found = (tool for tool, line in _OTHER_TOOLS.items() if re.search(f"(?m)^{line}", text))
        return next(found, None)

    def adjust_symbols(
        self, symbols: dict[str, Symbol], declarations: Sequence[Declaration]
    ) -> None:
        """A precedence line states its level, and a symbol's last one holds."""
        for line in declarations:
            if line.kind in ASSOCIATIVITIES and line.entries:
                symbol = symbols.get(line.entries[0].name.text)
                levels = [int(each.text) for each in line.arguments if each.kind == "number"]
                side = cast(Associativity, line.kind)
                if symbol:
                    precedence = Precedence(levels[0], side) if levels else None
                    symbols[symbol.name] = symbol._replace(precedence=precedence)

    def check_file(self, source: GrammarSource) -> Iterable[Diagnostic]:
        return checks.check_file(source)

    def review(self, source: GrammarSource, found: list[Diagnostic]) -> list[Diagnostic]:
        return lines.one_for_each_slip(source, once_each(found))

    def finish(self, grammar: Grammar) -> Grammar:
        """The last `topsym` and `errsym` hold. `error` is a name like any other."""
        last = {
            each.kind: each.entries[0].name.text for each in grammar.declarations if each.entries
        }
        error = last.get("errsym", "$error" if "error" in grammar.symbols else "error")
        return grammar._replace(
            symbols={error: Symbol(error, True), **grammar.symbols},
            starts=(last["start"],) if "start" in last else grammar.starts,
            error_token=error,
        )


DIALECT = Rustlr()
