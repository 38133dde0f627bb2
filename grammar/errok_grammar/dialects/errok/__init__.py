"""The `.errok` dialect: Yacc, with patterns for a lexer and editor roles in place of actions."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, ClassVar

from errok_grammar.dialects import Dialect, Lowered
from errok_grammar.dialects.errok.habits import advised
from errok_grammar.dialects.errok.lowering import lower
from errok_grammar.literals import quoted, unquoted
from errok_grammar.model import Grammar, is_literal
from errok_parser.diagnostics import Diagnostic, Severity
from errok_parser.tree import Node

if TYPE_CHECKING:
    from errok_grammar.source import GrammarSource


class Errok(Dialect):
    name = "errok"
    units = frozenset(("declaration", "rule"))
    token_kinds = Dialect.token_kinds | {"skip", "delimited"}
    using_kinds = frozenset(("start", "skip", "on", "fallback"))
    # A `%mode` may name other modes, so `checks` looks for undefined names itself.
    undefined_in_declaration: ClassVar[Severity | None] = None
    several_aliases = True

    def lower(self, node: Node, offset: int, names: Sequence[str]) -> Lowered:
        return lower(node, offset, names)

    def synonym(self, spelling: str) -> str | None:
        if not is_literal(spelling):
            return None
        return quoted(unquoted(spelling), "'" if spelling[0] == '"' else '"')

    def review(self, source: GrammarSource, found: list[Diagnostic]) -> list[Diagnostic]:
        """A stray token or directive leaves a declaration short, which is the same slip again."""

        def line_of(diagnostic: Diagnostic) -> int:
            return max(source.text.rfind(end, 0, diagnostic.start) for end in "\r\n")

        reported = {line_of(diagnostic) for diagnostic in source.parse.diagnostics}
        kept = []
        for diagnostic in found:
            if diagnostic.code == "bad-declaration" and diagnostic.severity == "error":
                if line_of(diagnostic) in reported:
                    continue
                reported.add(line_of(diagnostic))
            is_syntax = diagnostic.code == "syntax"
            kept.append(advised(source.text, diagnostic) if is_syntax else diagnostic)
        return kept

    def finish(self, grammar: Grammar) -> Grammar:
        """The child in `rule["+"]` may be the only place where a literal has these quotes."""
        symbols = dict(grammar.symbols)
        for child in (e.tag.text for d in grammar.declarations for e in d.entries if e.tag):
            if child and (symbol := symbols.get(self.synonym(child) or child)):
                symbols.setdefault(child, symbol)
        return grammar._replace(symbols=symbols)

    def check_file(self, source: GrammarSource) -> Iterable[Diagnostic]:
        from errok_grammar.dialects.errok.checks import check  # bundled languages load without

        return check(source)


DIALECT = Errok()
