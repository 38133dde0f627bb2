"""The notations that grammars are written in, and what each must supply.

A dialect is an `.errok` language in `languages/` and a module here whose `DIALECT` lowers that
language's trees to the model. `source.GrammarSource` does the rest: caching, the symbol table, the
checks that all dialects share, and holding findings back while a syntax error stands.
"""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping, Sequence
from importlib import import_module
from typing import TYPE_CHECKING, ClassVar, NamedTuple

from errok_grammar.model import Declaration, DialectName, Grammar, Name, Rule, Symbol
from errok_parser.diagnostics import Diagnostic, Severity
from errok_parser.tree import Node

if TYPE_CHECKING:
    from errok_grammar.source import GrammarSource
    from errok_grammar.symbols import SymbolTable

SUFFIXES: dict[str, DialectName] = {
    **dict.fromkeys((".y", ".yy", ".ypp", ".y++", ".yxx", ".yacc", ".bison"), "bison"),
    ".cup": "cup",
    ".grammar": "rustlr",
    ".errok": "errok",
}

# A lowering cuts groups off at this depth, with an error, so that code may recurse over the model.
MAX_GROUP_DEPTH = 50


class Lowered(NamedTuple):
    """What one top-level node says."""

    declarations: tuple[Declaration, ...] = ()
    rules: tuple[Rule, ...] = ()
    findings: tuple[Diagnostic, ...] = ()  # the faults that show in this node alone
    # Syntax errors that the parser lets through. Unlike `findings`, they are reported in a damaged
    # node too, and they hold other findings back.
    faults: tuple[Diagnostic, ...] = ()
    # What the model has no place for and `Dialect.check_file` needs, each under a word of its own.
    marks: tuple[tuple[str, Name], ...] = ()


class Dialect:
    """One notation. Only `name`, `units` and `lower` have no default."""

    name: ClassVar[DialectName]
    # The nonterminals whose nodes are lowered, each on its own: a rule, a declaration.
    units: ClassVar[frozenset[str]]

    # The tokens that need no declaration. A quoted literal never needs one.
    predeclared: ClassVar[tuple[str, ...]] = ("error",)
    # Tokens that need no declaration either, but exist only in a file that mentions them.
    builtin_tokens: ClassVar[frozenset[str]] = frozenset()
    # The kinds of declaration whose entries become tokens.
    token_kinds: ClassVar[frozenset[str]] = frozenset(
        ("token", "left", "right", "nonassoc", "precedence")
    )
    # The kinds of declaration whose entries count as used.
    using_kinds: ClassVar[frozenset[str]] = frozenset(("start",))
    # Whether a token may be declared again, each time with another alias.
    several_aliases: ClassVar[bool] = False
    # Whether a name after `%prec` becomes a token by standing there.
    prec_declares: ClassVar[bool] = False
    # What a message says of a name that is neither a token nor a rule.
    undefined_words: ClassVar[str] = "is not a token and has no rules"
    # For an undefined name that only declarations mention; None says nothing.
    undefined_in_declaration: ClassVar[Severity | None] = "error"
    # Another severity, or None for silence, for a code of the shared checks.
    severities: ClassVar[Mapping[str, Severity | None]] = {}
    # The lines that quick fixes add; an empty one offers no fix.
    token_template: ClassVar[str] = "%token {name}"
    nonterminal_template: ClassVar[str] = ""  # the declaration that a new rule needs, if any
    # A token of its own stands in for the rule's body. An empty body would make conflicts.
    rule_template: ClassVar[str] = '{name}\n  : "{name}"\n  ;'

    def lower(self, node: Node, offset: int, names: Sequence[str]) -> Lowered:
        """Lower a unit, damaged or not, that starts at `offset`, leading trivia included.

        The result is kept with the node, so it must depend on nothing else. `names` spells the
        tree's symbols. Tokens that recovery made up are left out, and each symbol has one
        spelling however its literal was escaped.
        """
        raise NotImplementedError

    def synonym(self, spelling: str) -> str | None:
        """Another spelling of a quoted literal that stands for the same token."""
        return None

    def confines_damage(self, node: Node, names: Sequence[str]) -> bool:
        """Whether the syntax errors in this unit surely cost no declaration and no rule's name.

        If so, findings about symbols that its text does not mention are still reported.
        """
        return False

    def other_tool(self, text: str) -> str | None:
        """The tool that a file with errors was plainly written for, if it is not this one."""
        return None

    def builtins_given(self, declarations: Sequence[Declaration]) -> frozenset[str]:
        """Those of `builtin_tokens` that a file with these declarations has."""
        return self.builtin_tokens

    def adjust_symbols(
        self, symbols: dict[str, Symbol], declarations: Sequence[Declaration]
    ) -> None:
        """Change what the declarations mean by default. `symbols` has no aliases yet."""

    def settings(
        self, declarations: Sequence[Declaration], symbols: Mapping[str, Symbol]
    ) -> object:
        """What `check_rule` must know of the whole file, as a comparable value with no spans."""
        return None

    def check_rule(self, rule: Rule, table: SymbolTable) -> Iterable[Diagnostic]:
        """Findings that lie inside one undamaged rule.

        They are reused until the rule, a symbol that it mentions or `table.settings` changes.
        """
        return ()

    def check_declarations(
        self, declarations: Sequence[Declaration], table: SymbolTable
    ) -> Iterable[Diagnostic]:
        """Findings in the file's own declarations, reused until they or the table change."""
        return ()

    def check_file(self, source: GrammarSource) -> Iterable[Diagnostic]:
        """Any other findings. This runs after every edit that leaves no syntax error."""
        return ()

    def review(self, source: GrammarSource, found: list[Diagnostic]) -> list[Diagnostic]:
        """The last word on all diagnostics, syntax errors included."""
        return found

    def finish(self, grammar: Grammar) -> Grammar:
        """Set what only this dialect knows. `%expect` and `%expect-rr` are already read."""
        return grammar


def dialect_named(name: DialectName) -> Dialect:
    dialect: Dialect = import_module(f"{__name__}.{name}").DIALECT
    return dialect


def dialect_of_path(path: str | os.PathLike[str]) -> DialectName | None:
    return SUFFIXES.get(os.path.splitext(path)[1].lower())
