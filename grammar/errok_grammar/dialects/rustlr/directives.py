"""A rustlr directive, from its tree to the model, with what is wrong in its own line."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from errok_grammar.dialects import Lowered
from errok_grammar.dialects.parts import Part, named, parts_of
from errok_grammar.dialects.rustlr.rules import as_symbol
from errok_grammar.model import Argument, Declaration, Entry, Name
from errok_grammar.symbols import ASSOCIATIVITIES
from errok_parser.diagnostics import Diagnostic, Span
from errok_parser.tree import Node
from errok_parser.walk import span_of

MAX_LEVEL = 1 << 30


class Directive(NamedTuple):
    kind: str  # in the model
    usage: str  # its operands
    least: int = 0  # how many it needs
    most: int | None = None
    skipped: bool = False  # with too few operands, rustlr skips the line instead of stopping


_BY_NAMES = {
    "terminal terminals": Directive("token", "NAME ..."),
    "typedterminal": Directive("token", "NAME TYPE", 2),
    "lexterminal": Directive("token", "NAME TEXT", 2, 2),
    "valterminal": Directive("token", "NAME KIND", 2, skipped=True),
    "valueterminal": Directive("token", "NAME ~ TYPE ~ PATTERN ~ VALUE", 4, skipped=True),
    "nonterminal typednonterminal": Directive("nterm", "NAME [TYPE]", 1),
    "nonterminals": Directive("nterm", "NAME ..."),
    "topsym startsymbol": Directive("start", "NAME", 1),
    "errsym errorsymbol": Directive("errsym", "NAME", 1),
    "resync resynch": Directive("resync", "NAME ..."),
    "left": Directive("left", "NAME LEVEL", 2),
    "right": Directive("right", "NAME LEVEL", 2),
    "nonassoc": Directive("nonassoc", "NAME LEVEL", 2),
    "auto genabsyn": Directive("auto", ""),
    "auto-bump": Directive("auto-bump", ""),
    "grammarname": Directive("grammarname", "NAME", 1),
    "lifetime": Directive("lifetime", "'NAME", 1, 1),
    "absyntype valuetype": Directive("valuetype", "TYPE"),
    "externtype externaltype": Directive("externtype", "TYPE"),
    "lexname": Directive("lexname", "NAME TEXT", 2, skipped=True),
    "lexvalue": Directive("lexvalue", "NAME PATTERN VALUE", 3, skipped=True),
    "lexattribute": Directive("lexattribute", "CODE"),
    "lexconditional": Directive("lexconditional", "TEST ~ ACTION", 2),
    "flatten": Directive("flatten", "NAME ...", 1),
    "default": Directive("default", "NAME VALUE", 1),
    "variant-group operator-group": Directive("variant-group", "VARIANT NAME ...", 2),
    "variant-group-for operator-group-for": Directive(
        "variant-group-for", "NONTERMINAL VARIANT NAME ...", 3
    ),
}
DIRECTIVES = {name: directive for names, directive in _BY_NAMES.items() for name in names.split()}

# What rustlr's own tokenizer takes for each class of token, so that errok can run the grammar.
_PATTERNS = {
    "Alphanum": r"[A-Za-z_][A-Za-z_0-9]*",
    "Num": r"[0-9]+|0x[0-9A-Fa-f]+",
    "Float": r"[0-9]*\.[0-9]+([eE][-+]?[0-9]+)?",
    "Strlit": r'"([^"\\]|\\.)*"',
    "Char": r"'([^'\\]|\\.)'",
}
# The class that each kind of `valterminal` stands for. `int` and `float` are for `-fsharp`.
_VALUE_KINDS = {
    "Alphanum": r"alphanum.*",
    "Num": r"[iu](8|16|32|64|size)|int",
    "Float": r"f32|f64|float",
    "Strlit": r"string literal|strlit",
}
# A pattern that takes every token of its class: it binds a variable, and has no guard.
_WHOLE_CLASS = re.compile(r"\b(Alphanum|Num|Float|Strlit|Char)\(\s*\w+\s*\)(?!\s*if\b)")


def lower(node: Node, offset: int, names: Sequence[str]) -> Lowered:
    parts = parts_of(node, offset, names)
    if not parts or parts[0].role != "keyword":
        return Lowered()
    keyword, *operands = parts
    directive = DIRECTIVES[keyword.text]
    span = span_of(node, offset)
    findings = list(_miscounted(keyword, operands))
    if findings and findings[0].severity != "error":
        return Lowered(findings=tuple(findings))
    findings = findings or list(_bad_values(keyword.text, operands))

    tag = _joined(named(operands, "type")) if keyword.text != "valterminal" else None
    spelling = next(iter(named(operands, "spelling")), None)
    alias = spelling and Name(f'"{spelling.text}"', spelling.span)
    symbols = [as_symbol(part.name) for part in operands if part.role in ("terminal", "symbol")]
    tilde = next((index for index, part in enumerate(operands) if part.role == "'~'"), 0)
    if whole_field := _joined([part.name for part in operands[:tilde]]):
        symbols, tag = [whole_field], _joined(named(operands[tilde:], "type"))
    entries = tuple(
        Entry(name, Span(name.span.start, span.end), tag, alias)
        if tag or alias
        else Entry(name, name.span)
        for name in symbols
    )
    arguments = [Argument("word", *p.name) for p in operands if p.role in ("variant", "WORD")]
    if directive.kind in ASSOCIATIVITIES and not findings:
        arguments = [Argument("number", *named(operands, "level")[0])]
    pattern = _token_class(keyword.text, operands)
    if keyword.text == "valterminal":
        # Whether rustlr minds an unknown kind depends on the lines above, so `checks` decides.
        unknown = None if pattern else _joined([part.name for part in operands[1:]])
        arguments = [Argument("word", *unknown)] if unknown else []
    damaged = node.damaged or bool(findings)
    declarations = [
        Declaration(directive.kind, keyword.span, span, entries, tuple(arguments), damaged)
    ]
    if pattern and entries:
        argument = Argument("pattern", _PATTERNS[pattern], span)
        name = entries[0].name
        declarations.append(
            Declaration("pattern", keyword.span, span, (Entry(name, name.span),), (argument,))
        )
    return Lowered(tuple(declarations), (), tuple(findings))


def _joined(words: Sequence[Name]) -> Name | None:
    if not words:
        return None
    span = Span(words[0].span.start, words[-1].span.end)
    return Name(" ".join(word.text for word in words), span)


def _miscounted(keyword: Part, operands: list[Part]) -> Iterator[Diagnostic]:
    directive = DIRECTIVES[keyword.text]
    usage = f"expected `{keyword.text} {directive.usage}`"
    last = (operands or [keyword])[-1].span
    tildes = sum(part.text.count("~") for part in operands)
    if keyword.text == "valueterminal" and tildes:
        enough, skipped = tildes >= 3, False
    else:
        enough = len(operands) >= directive.least and (
            keyword.text != "lexconditional" or tildes > 0
        )
        skipped = directive.skipped
    if not enough and skipped:
        message = f"rustlr skips this line; {usage}"
        yield Diagnostic("warning", "ignored-text", message, keyword.span.start, last.end)
    elif not enough:
        yield Diagnostic("error", "syntax", f"this line is incomplete; {usage}", *last)
    elif directive.most is not None and len(operands) > directive.most:
        extra = operands[directive.most]
        message = f"unexpected `{extra.text}`; {usage}"
        yield Diagnostic("error", "syntax", message, extra.span.start, last.end)


def _bad_values(keyword: str, operands: list[Part]) -> Iterator[Diagnostic]:
    if keyword in ASSOCIATIVITIES:
        text, span = named(operands, "level")[0]
        if not re.fullmatch(r"\+?0*[1-9][0-9]{0,9}", text) or int(text[-11:]) > MAX_LEVEL:
            message = f"expected a level from 1 to {MAX_LEVEL}, found `{text}`"
            if len(operands) > 2:
                message += "; a line ranks one symbol"
            yield Diagnostic("error", "syntax", message, *span)


def _token_class(keyword: str, operands: list[Part]) -> str | None:
    """The class of rustlr's tokens that this line gives to its terminal, if it is a whole one."""
    text = " ".join(part.text for part in operands[1:])
    if keyword == "valterminal":
        kinds = _VALUE_KINDS.items()
        return next((name for name, kind in kinds if re.fullmatch(kind, text.lower())), None)
    found = _WHOLE_CLASS.search(text) if keyword in ("valueterminal", "lexvalue") else None
    return found[1] if found else None
