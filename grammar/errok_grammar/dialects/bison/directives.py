"""The names of Bison's directives, old spellings included."""

from __future__ import annotations

from errok_grammar.checks.near_names import nearest, respelling, suggesting
from errok_parser.diagnostics import Diagnostic, Span

IN_ALTERNATIVES = ("%prec", "%empty", "%dprec", "%merge", "%expect", "%expect-rr")
DECLARATIONS = (
    *("%token", "%type", "%nterm", "%start", "%left", "%right", "%nonassoc", "%precedence"),
    *("%union", "%code", "%define", "%destructor", "%printer", "%initial-action"),
    *("%param", "%parse-param", "%lex-param", "%expect", "%expect-rr", "%glr-parser"),
    *("%language", "%skeleton", "%require", "%header", "%defines", "%output", "%file-prefix"),
    *("%debug", "%locations", "%verbose", "%yacc", "%token-table", "%no-lines"),
    *("%default-prec", "%no-default-prec", "%nondeterministic-parser"),
    *("%name-prefix", "%pure-parser", "%error-verbose"),
)

_SYNONYMS = {"term": "token", "binary": "nonassoc", "defines": "header"}
_REPLACEMENTS = {
    "pure-parser": "%define api.pure",
    "error-verbose": "%define parse.error verbose",
    "fixed-output-files": '%output "y.tab.c"',
}


def kind_of(directive: str) -> str:
    """The `Declaration.kind` of a directive, however it is spelled."""
    word = directive[1:].replace("_", "-")
    return _SYNONYMS.get(word, word)


def deprecation(directive: str, span: Span, with_equals: bool = False) -> tuple[Diagnostic, ...]:
    """`span` covers the `=` too, if there is one."""
    kind = kind_of(directive)
    if kind == "name-prefix":
        # No fix: `api.prefix` also renames the types, which the code around may not expect.
        message = f"`{directive}` is deprecated; use `%define api.prefix {{...}}`"
        return (Diagnostic("warning", "deprecated", message, *span),)
    if kind not in _REPLACEMENTS and "_" not in directive and not with_equals:
        return ()
    current = _REPLACEMENTS.get(kind, f"%{kind}")
    message = f"`{directive}{' =' * with_equals}` is deprecated; use `{current}`"
    return (Diagnostic("warning", "deprecated", message, *span, (), (respelling(span, current),)),)


def unknown_directive(directive: str, span: Span, known: tuple[str, ...]) -> Diagnostic:
    fault = Diagnostic("error", "syntax", f"unknown directive `{directive}`", *span)
    return suggesting(fault, nearest(directive, known))
