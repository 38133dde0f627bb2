"""Languages ready to run: the bundled ones by name, and any other from its grammar."""

from __future__ import annotations

import os
from collections.abc import Sequence
from functools import cache
from typing import cast

from errok_grammar import bootstrap
from errok_grammar.bnf import expand
from errok_grammar.compile.definition import definition_of
from errok_grammar.compile.roles import roles_of
from errok_grammar.compile.tokens import with_trivia
from errok_grammar.language import Language
from errok_grammar.model import DialectName, Grammar
from errok_grammar.source import GrammarSource
from errok_parser.diagnostics import Diagnostic
from errok_parser.limits import LimitError
from errok_parser.parser import Parser

_DIALECTS = ("errok", "bison", "cup", "rustlr")
BUNDLED = ("minic", "json", "lua", *_DIALECTS)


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
    compiled = (
        bootstrap.read() if name == "errok" else compile_grammar(bundled_source(name).grammar)
    )
    dialect = cast(DialectName, name) if name in _DIALECTS else None
    return Language(name, Parser(compiled[0]), compiled[1], dialect)


def bundled_source(name: str) -> GrammarSource:
    path = os.path.join(os.path.dirname(__file__), "languages", f"{name}.errok")
    with open(path, encoding="utf-8") as file:
        return GrammarSource("errok", load_bundled("errok").parser.parse(file.read()), path)


def compile_language(source: GrammarSource) -> Language:
    """Conflicts do not stop a grammar: they are resolved as its own tool would."""
    from errok_grammar.compile.soundness import unsound

    errors = [d for d in source.diagnostics if d.severity == "error" or d.code == "other-tool"]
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
    grammar = with_trivia(grammar)
    bnf = expand(grammar)
    definition = definition_of(grammar, bnf)
    return definition, roles_of(grammar, bnf, definition.token_rules)
