"""The options that a file sets, by `%define` or by a directive, and those that contradict."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from errok_grammar.checks.declarations import redeclared
from errok_grammar.checks.near_names import nearest, respelling
from errok_grammar.dialects.bison.variables import BOOLEAN, LANGUAGES, RENAMED
from errok_grammar.model import Argument, Declaration
from errok_parser.diagnostics import Diagnostic, Severity, Span
from errok_parser.vocabulary import either

_NEWEST_VERSION = (3, 8, 2, False)  # the last says whether more parts follow
_VERSION = re.compile(r"\s*([0-9]{1,5})\.0*([0-9]{1,2})(?:\.0*([0-9]{1,2})(\..*)?)?")

# Directives that set a variable. The first two yield to a `%define` that agrees.
_FLAGS = {"debug": "parse.trace", "locations": "locations"}
_SHORTHANDS = {"pure-parser": ("api.pure", ""), "error-verbose": ("parse.error", "verbose")}
_ONLY_ONCE: dict[str, Severity] = {
    "language": "error",
    "skeleton": "error",
    "name-prefix": "warning",
    "file-prefix": "warning",
    "yacc": "warning",
}


class Define(NamedTuple):
    name: str  # its current one
    span: Span  # of the name, or of the directive that stands for it
    value: Argument  # an empty word, placed at the name, if none is given


class Options:
    """What a file's declarations set. Where two disagree the last holds, as in Bison."""

    def __init__(self, declarations: Sequence[Declaration]) -> None:
        self.declarations = declarations
        self.defines: dict[str, Define] = {}
        self.directives: dict[str, Declaration] = {}
        self.findings: list[Diagnostic] = []
        for declaration in declarations:
            if not declaration.entries and not declaration.damaged:
                self._read(declaration)
        if "expect-rr" in self.directives and "glr-parser" not in self.directives:
            message = "`%expect-rr` has no effect without `%glr-parser`"
            keyword = self.directives["expect-rr"].keyword
            self.findings.append(Diagnostic("warning", "bad-declaration", message, *keyword))

    def value(self, variable: str) -> str | None:
        return self.defines[variable].value.text if variable in self.defines else None

    def is_on(self, variable: str) -> bool:
        return self.value(variable) in ("", "true")

    def operand(self, kind: str) -> str | None:
        declaration = self.directives.get(kind)
        return declaration.arguments[0].text if declaration and declaration.arguments else None

    def _read(self, declaration: Declaration) -> None:
        kind, keyword, arguments = declaration.kind, declaration.keyword, declaration.arguments
        first = self.directives.setdefault(kind, declaration)
        if kind in _ONLY_ONCE and first is not declaration:
            message = f"`%{kind}` is given twice"
            self.findings.append(redeclared(_ONLY_ONCE[kind], message, keyword, first.keyword))
        elif kind == "define":
            self._read_define(*arguments)
        elif kind in _FLAGS and not self.is_on(_FLAGS[kind]):
            self._set(_FLAGS[kind], keyword, Argument("word", "", keyword))
        elif kind in _SHORTHANDS:
            name, value = _SHORTHANDS[kind]
            self._set(name, keyword, Argument("word", value, keyword))
        elif kind == "union" and arguments[0].kind == "word":
            self._set("api.value.union.name", arguments[0].span, arguments[0])
        elif kind == "language" and arguments[0].text.lower() not in LANGUAGES:
            self.findings.append(not_one_of("the language", arguments[0], tuple(LANGUAGES)))
        elif kind == "require":
            self.findings += _check_version(arguments[0])

    def _read_define(self, name: Argument, value: Argument | None = None) -> None:
        value = value or Argument("word", "", name.span)
        current = RENAMED.get(name.text, name.text)
        replacement, replaced = current, name.span
        if name.text == "variant" and value.text in ("", "true"):
            current, value = "api.value.type", value._replace(text="variant")
            replacement, replaced = "api.value.type variant", Span(name.span.start, value.span.end)
        if current != name.text:
            message = f"`{name.text}` is deprecated; use `{replacement}`"
            fixes = (respelling(replaced, replacement),)
            self.findings.append(
                Diagnostic("warning", "deprecated", message, *name.span, (), fixes)
            )
        self._set(current, name.span, value)

    def _set(self, name: str, span: Span, value: Argument) -> None:
        earlier = self.defines.get(name)
        if earlier:
            same = earlier.value.text == value.text
            message = f"`{name}` is already defined" + ("" if same else ", with another value")
            self.findings.append(
                redeclared("warning" if same else "error", message, span, earlier.span)
            )
        self.defines[name] = Define(name, span, value)


def not_one_of(what: str, value: Argument, values: tuple[str, ...]) -> Diagnostic:
    listed = [f"`{each}`" for each in (BOOLEAN[:2] if values == BOOLEAN else values) if each]
    message = f"{what} must be {either(listed)}"
    meant = nearest(value.text, values) if value.text else None
    spelling = f'"{meant}"' if value.kind == "string" else meant
    fixes = (respelling(value.span, spelling),) if meant and spelling else ()
    return Diagnostic("error", "bad-declaration", message, *value.span, fixes=fixes)


def _check_version(required: Argument) -> Iterator[Diagnostic]:
    version = _VERSION.fullmatch(required.text)
    if version is None:
        message = 'a version is written as "3.2" or "3.8.2"'
        yield Diagnostic("error", "bad-declaration", message, *required.span)
    elif (*(int(part or 0) for part in version.groups()[:3]), bool(version[4])) > _NEWEST_VERSION:
        message = "this is newer than Bison 3.8.2, which refuses the file"
        yield Diagnostic("error", "bad-declaration", message, *required.span)
