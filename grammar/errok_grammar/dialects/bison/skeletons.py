"""Options that the parser's skeleton refuses.

A file that names no language or skeleton gets C unless Bison is told otherwise on its command
line. So if it is plainly written for another language, what only C refuses is a warning.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence

from errok_grammar.checks.near_names import nearest, suggesting
from errok_grammar.dialects.bison.options import Define, Options, not_one_of
from errok_grammar.dialects.bison.variables import (
    BOOLEAN,
    CPP,
    JAVA,
    LANGUAGES,
    QUALIFIERS,
    SKELETONS,
    VARIABLES,
    D,
)
from errok_grammar.model import Argument, Declaration
from errok_parser.diagnostics import Diagnostic, Related, Span

_VALUE_TYPES = ("union", "union-directive", "variant", "yystype", "none")
_BAD_NAMESPACE = re.compile(r"^[ \t]*$|::[ \t]*(?:::|$)")
_PREPROCESSOR = re.compile(r"#[ \t]*(?:include|define)\b")
_JAVA_OR_D = re.compile(r"\b(?:import|public|private|new)\s")
_GLR = ("glr-parser", "nondeterministic-parser")


def check_skeleton(options: Options) -> list[Diagnostic]:
    language = (options.operand("language") or "c").lower()
    named = options.operand("skeleton")
    if language not in LANGUAGES or (named is not None and named not in SKELETONS):
        # A skeleton of the author's own may take any variable but those that Bison reads itself.
        own = [each for each in options.defines.values() if each.name.startswith("lr.")]
        return [fault for each in own if each.name in VARIABLES for fault in _check_value(each, "")]
    plain, glr = LANGUAGES[language]
    wants_glr = [options.directives[kind] for kind in _GLR if kind in options.directives]
    skeleton = named or (glr if wants_glr and glr else plain)
    faults = list(_faults(options, skeleton))
    if wants_glr and not glr and not named:
        faults.append(_error(f"Bison has no GLR parser for `{language}`", wants_glr[0].keyword))
    if not faults or named or "language" in options.directives:
        return faults

    for other, (plain, glr) in LANGUAGES.items():
        meant = glr if wants_glr else plain
        if meant and _is_written_for(options, meant, skeleton):
            refused = list(_faults(options, meant))
            if len(refused) < len(faults):
                places = {fault.start for fault in refused}
                notes = (f'Bison takes this only in another language: add `%language "{other}"`',)
                return refused + [
                    fault._replace(severity="warning", notes=notes)
                    for fault in faults
                    if fault.start not in places
                ]
    return faults


def _is_written_for(options: Options, skeleton: str, default: str) -> bool:
    code = "\n".join(a.text for d in options.declarations for a in d.arguments if a.kind == "code")
    if skeleton not in CPP and _PREPROCESSOR.search(code):
        return False
    takers = [VARIABLES[name].skeletons for name in options.defines if name in VARIABLES]
    if _JAVA_OR_D.search(code):
        takers += [QUALIFIERS.get(each.text, ()) for each in _qualifiers(options)]
    if options.value("api.value.type") == "variant":
        takers.append(CPP)
    return any(skeleton in each and default not in each for each in takers)


def _qualifiers(options: Options) -> list[Argument]:
    blocks = [each for each in options.declarations if each.kind == "code"]
    return [argument for each in blocks for argument in each.arguments if argument.kind == "word"]


def _faults(options: Options, skeleton: str) -> Iterator[Diagnostic]:
    takers = {name: variable.skeletons for name, variable in VARIABLES.items()}
    for define in options.defines.values():
        if skeleton in takers.get(define.name, ()):
            yield from _check_value(define, skeleton)
        else:
            yield _not_taken("variable", define.name, define.span, takers, skeleton)
    for _, qualifier, span in _qualifiers(options):
        if skeleton not in QUALIFIERS.get(qualifier, ()):
            yield _not_taken("`%code` qualifier", qualifier, span, QUALIFIERS, skeleton)
    if skeleton in JAVA + D and "header" in options.directives:
        keyword = options.directives["header"].keyword
        yield _error(f"the skeleton `{skeleton}` writes no header", keyword)
    if skeleton in JAVA:
        for destructor in _destructors_in_use(options.declarations):
            yield _error("a Java parser has no use for `%destructor`", destructor.keyword)
    yield from _clashes(options, skeleton)


def _destructors_in_use(declarations: Sequence[Declaration]) -> Iterator[Declaration]:
    types = {entry.tag.text for each in declarations for entry in each.entries if entry.tag}
    types |= {"", "*"} if types else {""}
    for each in declarations:
        tags = [argument.text for argument in each.arguments if argument.kind == "tag"]
        if each.kind == "destructor" and (each.entries or types.intersection(tags)):
            yield each


def _error(message: str, span: Span, *related: Related) -> Diagnostic:
    return Diagnostic("error", "bad-declaration", message, *span, related)


def _not_taken(
    what: str, name: str, span: Span, takers: Mapping[str, tuple[str, ...]], skeleton: str
) -> Diagnostic:
    if name in takers:
        return _error(f"the skeleton `{skeleton}` does not take the {what} `{name}`", span)
    meant = nearest(name, (other for other in takers if skeleton in takers[other]))
    return suggesting(_error(f"unknown {what} `{name}`", span), meant)


def _check_value(define: Define, skeleton: str) -> Iterator[Diagnostic]:
    name, _, value = define
    values = VARIABLES[name].values
    if name == "api.pure" and skeleton == "glr.c":
        values = BOOLEAN
    elif name == "api.value.type" and value.kind != "code" and skeleton not in JAVA:
        values = _VALUE_TYPES
        if value.text == "variant" and skeleton not in ("lalr1.cc", "glr2.cc"):
            yield _error(f"the skeleton `{skeleton}` has no variants", value.span)
    if values and value.text not in values:
        fault = not_one_of(f"`{name}`", value, values)
        if name == "api.value.type":
            fault = fault._replace(notes=(f"a type stands in braces: `{{{value.text}}}`",))
        yield fault
    elif name == "api.namespace" and _BAD_NAMESPACE.search(value.text):
        yield _error("a part of this namespace is empty", value.span)
    elif name == "api.location.file" and value.kind != "string" and value[:2] != ("word", "none"):
        yield _error(f"`{name}` must be `none` or a string", value.span)
    elif name == "api.value.union.name" and value.kind != "word":
        yield _error(f"`{name}` must be a plain name", value.span)


def _clashes(options: Options, skeleton: str) -> Iterator[Diagnostic]:
    value = options.value
    for variable, kind, clashes in (
        ("api.prefix", "name-prefix", True),
        ("api.value.type", "union", True),
        ("api.value.type", "yacc", value("api.value.type") == "union"),
        ("parse.error", "token-table", value("parse.error") in ("custom", "detailed")),
    ):
        if clashes and variable in options.defines and kind in options.directives:
            related = Related(f"`%{kind}` is here", *options.directives[kind].keyword)
            message = f"this `{variable}` cannot be used together with `%{kind}`"
            yield _error(message, options.defines[variable].span, related)
    for variable, is_idle, reason in (
        (
            "api.value.union.name",
            "union" not in options.directives and value("api.value.type") != "union",
            "without a union",
        ),
        ("parse.lac.memory-trace", value("parse.lac") != "full", "without `parse.lac full`"),
        *(
            (name, "api.location.type" in options.defines, "with your own `api.location.type`")
            for name in ("api.filename.type", "api.location.file", "api.location.include")
        ),
    ):
        if is_idle and variable in options.defines and skeleton in VARIABLES[variable].skeletons:
            yield _error(f"`{variable}` has no use {reason}", options.defines[variable].span)
    variants = value("api.value.type") == "variant"
    if skeleton in CPP and options.is_on("api.token.constructor") and not variants:
        message = "`api.token.constructor` needs `%define api.value.type variant`"
        yield _error(message, options.defines["api.token.constructor"].span)
