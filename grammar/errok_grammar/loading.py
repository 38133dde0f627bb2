"""Languages ready to run: the bundled ones by name, and any other from its grammar.

The compiler is imported only when it is needed, to keep start-up short.
"""

from __future__ import annotations

import os
from collections.abc import Sequence
from functools import cache

from errok_grammar import bootstrap
from errok_grammar.language import Language
from errok_grammar.model import Grammar, spoils_grammar
from errok_grammar.source import GrammarSource
from errok_parser.diagnostics import Diagnostic
from errok_parser.limits import LimitError
from errok_parser.parser import Parser

BUNDLED = ("minic", "json", "lua", *bootstrap.DIALECTS)


class GrammarError(Exception):
    """A grammar cannot run. `diagnostics` holds its errors, in file order."""

    def __init__(self, diagnostics: Sequence[Diagnostic]) -> None:
        super().__init__(diagnostics)
        self.diagnostics = list(diagnostics)

    def __str__(self) -> str:
        return self.diagnostics[0].message


@cache
def load_bundled(name: str) -> Language:
    """The tests have checked these grammars, so no start-up pays for that."""
    definition, roles = bootstrap.read(name) or compile_grammar(bundled_source(name).grammar)
    dialect = next((dialect for dialect in bootstrap.DIALECTS if dialect == name), None)
    return Language(name, Parser(definition), roles, dialect)


def bundled_source(name: str) -> GrammarSource:
    return GrammarSource("errok", load_bundled("errok").parser.parse(bootstrap.grammar_text(name)))


def compile_language(source: GrammarSource) -> Language:
    """Conflicts do not stop a grammar: they are resolved as its own tool would."""
    from errok_grammar.bnf import expand
    from errok_grammar.compile.soundness import unsound

    errors = [d for d in source.diagnostics if spoils_grammar(d)]
    errors = errors or unsound(source.grammar, expand(source.grammar))
    if errors:
        raise GrammarError(errors)
    definition, roles = compile_grammar(source.grammar)
    try:
        parser = Parser(definition)
    except LimitError as limit:
        raise GrammarError([Diagnostic("error", "limit", str(limit), 0, 0)]) from None
    name = os.path.splitext(os.path.basename(source.path or "grammar"))[0]
    return Language(name, parser, roles)


def compile_grammar(grammar: Grammar) -> bootstrap.Compiled:
    """The grammar must have no errors."""
    from errok_grammar.bnf import expand
    from errok_grammar.compile.definition import definition_of
    from errok_grammar.compile.roles import roles_of
    from errok_grammar.compile.tokens import with_trivia

    grammar = with_trivia(grammar)
    bnf = expand(grammar)
    definition = definition_of(grammar, bnf)
    return definition, roles_of(grammar, bnf, definition.token_rules)
