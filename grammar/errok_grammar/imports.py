"""`%import`: other grammar files, read in their own dialects and merged into the importing one.

What is imported has no place in the importing text, so all its spans become that of the path in
the `%import`, and a faulty import is one error there.
"""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import TYPE_CHECKING, NamedTuple

from errok_grammar.dialects import SUFFIXES, dialect_of_path
from errok_grammar.literals import quoted
from errok_grammar.model import Argument, Declaration, Grammar, Rule, Symbol, spoils_grammar
from errok_grammar.pieces import Model, with_spans
from errok_parser.diagnostics import Diagnostic, Span
from errok_parser.limits import LimitError

if TYPE_CHECKING:
    from errok_grammar.source import GrammarSource

MAX_IMPORT_DEPTH = 32

Reader = Callable[[str], str]


class Import(NamedTuple):
    span: Span
    path: str
    source: GrammarSource | None  # None if it cannot be read
    fault: Diagnostic | None


class Exported(NamedTuple):
    """What a file itself holds, as the `%import` at `span` sees it."""

    span: Span
    declarations: list[Declaration]
    rules: list[Rule]


class Importer:
    """Reads the files that one version of a grammar imports, directly or not, each once."""

    def __init__(self, read: Reader | None, earlier: dict[str, GrammarSource]) -> None:
        self._read = read
        self._earlier = earlier
        self._chain: list[str] = []
        self.sources: dict[str, GrammarSource] = {}

    def resolve(self, path: str | None, declarations: Sequence[Declaration]) -> list[Import]:
        self._chain.append(os.path.abspath(path) if path else "")
        try:
            return [
                self._follow(argument, os.path.dirname(self._chain[-1]))
                for declaration in declarations
                if declaration.kind == "import"
                for argument in declaration.arguments
            ]
        finally:
            self._chain.pop()

    def _follow(self, argument: Argument, folder: str) -> Import:
        path = os.path.abspath(os.path.join(folder, argument.text))
        source = self._load(path, argument.text)
        if isinstance(source, str):
            return Import(argument.span, path, None, _fault(source, argument))
        first = next((d for d in source.diagnostics if _spoils_import(d)), None)
        if first is None:
            return Import(argument.span, path, source, None)
        if any(inner.fault == first and inner.source for inner in source.direct_imports):
            # It already names the file and line at fault, however deep those are.
            return Import(argument.span, path, source, _fault(first.message, argument))
        line = len(re.findall(r"\r\n?|\n", source.text[: first.start])) + 1
        message = f"`{argument.text}`, line {line}: {first.message}"
        return Import(argument.span, path, source, _fault(message, argument))

    def _load(self, path: str, written: str) -> GrammarSource | str:
        """The grammar in a file, or why there is none."""
        from errok_grammar.loading import load_bundled
        from errok_grammar.source import GrammarSource

        dialect = dialect_of_path(path)
        if path in self._chain:
            return f"importing `{written}` here makes a cycle"
        if path in self.sources:
            return self.sources[path]
        if len(self._chain) > MAX_IMPORT_DEPTH:
            return f"imports are nested more than {MAX_IMPORT_DEPTH} deep"
        if dialect is None:
            return f"`{written}` does not end as a grammar file does ({', '.join(SUFFIXES)})"
        if self._read is None:
            return f"cannot import `{written}`: no files can be read from here"
        try:
            text = self._read(path)
        except (OSError, ValueError, LimitError) as error:
            return f"cannot import `{written}`: {getattr(error, 'strerror', None) or error}"
        earlier = self._earlier.get(path)
        if earlier and earlier.text == text and not earlier.direct_imports:
            self.sources[path] = earlier  # with all that has been worked out from it
            return earlier
        if earlier and earlier.text == text:
            parse = earlier.parse
        else:
            parse = load_bundled(dialect).parser.parse(text)
        source = GrammarSource(dialect, parse, path, previous=earlier, importer=self)
        self.sources[path] = source
        return source


def _spoils_import(diagnostic: Diagnostic) -> bool:
    return spoils_grammar(diagnostic) and diagnostic.code != "no-rules"


def _fault(message: str, argument: Argument) -> Diagnostic:
    return Diagnostic("error", "bad-import", message, *argument.span)


def reached(imports: Sequence[Import]) -> Iterator[tuple[Import, Span]]:
    """Each file once, after those that it imports, with the span of the outermost `%import`."""
    seen: set[str] = set()
    pending = [(each, each.span, False) for each in reversed(imports)]
    while pending:
        each, span, opened = pending.pop()
        if opened:
            yield each, span
        elif each.path not in seen:
            seen.add(each.path)
            pending.append((each, span, True))
            if each.source:
                pending += [(inner, span, False) for inner in reversed(each.source.direct_imports)]


def imported_symbols(imports: Sequence[Import]) -> dict[str, Symbol]:
    symbols: dict[str, Symbol] = {}
    for each in imports:
        if each.source:
            symbols |= each.source.grammar.symbols
            if each.source.dialect.name == "rustlr":
                symbols |= _by_text(each.source.grammar.symbols.values())
    return symbols


def _by_text(symbols: Iterable[Symbol]) -> dict[str, Symbol]:
    """rustlr writes a terminal's text bare, as in `(`, which the importing file must quote."""
    return {
        quoted(symbol.alias[1:-1] if symbol.alias else symbol.name, '"'): symbol
        for symbol in symbols
        if symbol.terminal
    }


def imported_model(imports: Sequence[Import]) -> tuple[list[Declaration], list[Rule]]:
    declarations: list[Declaration] = []
    rules: list[Rule] = []
    for each, span in reached(imports):
        if each.source:
            if each.source.exported is None or each.source.exported.span != span:
                each.source.exported = _exported(each.source.grammar, span)
            declarations += each.source.exported.declarations
            rules += each.source.exported.rules
    return declarations, rules


def _exported(grammar: Grammar, span: Span) -> Exported:
    """From the finished grammar, as its dialect may have changed what was lowered."""

    def moved(model: Model) -> Model:
        return with_spans(model, lambda _: span)

    name = grammar.dialect
    return Exported(
        span,
        [moved(one)._replace(origin=name) for one in grammar.declarations if one.origin is None],
        [moved(rule)._replace(origin=name) for rule in grammar.rules if rule.origin is None],
    )
