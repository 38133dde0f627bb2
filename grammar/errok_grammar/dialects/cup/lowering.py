"""One part of a CUP file, from its tree to the model."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from errok_grammar.dialects import Lowered
from errok_grammar.dialects.cup.scanning import early_closer, stray_characters
from errok_grammar.dialects.labels import label_references
from errok_grammar.dialects.parts import Part, named, parts_of
from errok_grammar.model import (
    Action,
    Alternative,
    Argument,
    Declaration,
    Entry,
    Item,
    Name,
    Rule,
    SymbolItem,
)
from errok_parser.diagnostics import Diagnostic, Span
from errok_parser.tree import UNCLOSED, UNOPENED, Node, Token
from errok_parser.walk import span_of, tokens_of

# The keywords that cup.errok lets through as a name, so that the message can say what is wrong.
RESERVED = frozenset(
    ("action", "code", "init", "left", "nonassoc", "parser", "right", "scan", "start", "with")
)
# Beside a label `e`, CUP gives an action `eleft` and `eright`, or `exleft` and `exright`.
POSITION_SUFFIXES = ("left", "right", "xleft", "xright")

_KINDS = {"terminals": "token", "nonterminals": "nterm"}
_CODE_KINDS = {
    "action": "action code",
    "parser": "parser code",
    "init": "init with",
    "scan": "scan with",
}


def lower(node: Node, offset: int, names: Sequence[str]) -> Lowered:
    parts = parts_of(node, offset, names)
    span = span_of(node, offset)
    findings = list(stray_characters(node, offset, names))
    faults = () if node.damaged else tuple(_early_closers(node, offset, names))
    if names[node.symbol] == "rule":
        rules = tuple(_rule(parts, span, node.damaged, names))
        findings += _reserved([rule.name for rule in rules])
        findings += _late_precedences(rules)
        return Lowered((), rules, tuple(findings), faults)
    if not parts:
        return Lowered()
    declaration = _declaration(names[node.symbol], parts, span)._replace(damaged=node.damaged)
    findings += _reserved(named(parts, "name") + named(parts, "NAME"))
    for modifier in named(parts, "modifier"):
        message = f"CUP 0.11b does not read `import {modifier.text}`"
        if modifier.text != "static":
            message = f"missing `.` after `{modifier.text}`"
        findings.append(Diagnostic("error", "syntax", message, *modifier.span))
    return Lowered((declaration,), (), tuple(findings), faults)


def _early_closers(node: Node, offset: int, names: Sequence[str]) -> Iterator[Diagnostic]:
    for token, at in tokens_of(node, offset):
        if names[token.symbol] == "CODE":
            yield from early_closer(token.text[2:-2], at + token.pad + 2)


def _late_precedences(rules: tuple[Rule, ...]) -> Iterator[Diagnostic]:
    """Yacc lets `%prec` stand before the action."""
    for alternative in (each for rule in rules for each in rule.alternatives):
        prec, items = alternative.prec, alternative.items
        if prec and items and isinstance(items[-1], Action) and items[-1].span.end > prec.span.end:
            yield Diagnostic("error", "syntax", "`%prec` must come after the action", *prec.span)


def _reserved(names: list[Name]) -> list[Diagnostic]:
    return [
        Diagnostic("error", "reserved-name", f"`{name.text}` is a keyword of CUP", *name.span)
        for name in names
        if name.text in RESERVED
    ]


def _declaration(unit: str, parts: list[Part], span: Span) -> Declaration:
    # A keyword is a literal, and a declaration starts with one or two.
    words = [part for part in parts[:2] if part.role[0] == '"' or part.role == "side"] or parts[:1]
    keyword = Span(words[0].span.start, words[-1].span.end)
    kind = _KINDS.get(unit, unit)
    if unit == "precedence":
        kind = next((side.text for side in named(parts, "side")), "left")
    elif unit == "code":
        kind = _CODE_KINDS.get(words[0].text, unit)
    tag = next((Name(" ".join(t.text.split()), t.span) for t in named(parts, "type")), None)
    entries = tuple(Entry(name, name.span, tag) for name in named(parts, "name"))
    arguments = [Argument("word", *name) for name in named(parts, "path") + named(parts, "NAME")]
    arguments += [Argument("code", _code(p)[0], p.span) for p in parts if p.role == "CODE"]
    # In the model, `import` brings in a grammar.
    kind = "java import" if kind == "import" else kind
    return Declaration(kind, keyword, span, entries, tuple(arguments))


def _rule(parts: list[Part], span: Span, damaged: bool, names: Sequence[str]) -> Iterator[Rule]:
    """The rule, unless recovery made its name up."""
    for name in named(parts, "name"):
        alternatives = []
        before = name.span
        for part in parts:
            if part.role == "alternative":
                place = part.span if part.element.width else before
                alternatives.append(_alternative(part, place, names))
            else:
                before = part.span
        yield Rule(name, span, tuple(alternatives), None, parts[-1].role == "';'", damaged)


def _alternative(whole: Part, span: Span, names: Sequence[str]) -> Alternative:
    items: list[Item] = []
    variables: dict[str, str] = {}
    prec = None
    for part in parts_of(whole.element, whole.offset, names):
        if part.role == "symbol":
            inner = parts_of(part.element, part.offset, names)
            label = next(iter(named(inner, "label")), None)
            items += [SymbolItem(name, label) for name in named(inner, "name")]
            if label:
                for suffix in POSITION_SUFFIXES:
                    variables.setdefault(label.text + suffix, label.text)
                variables[label.text] = label.text
        elif part.role in ("CODE", "late"):
            code, start = _code(part)
            action = Action(part.span, code, label_references(code, start, variables))
            if items and isinstance(items[-1], Action):
                items[-1] = _joined(items[-1], action)
            else:
                items.append(action)
        elif part.role == "prec":
            prec = part.name
    return Alternative(span, tuple(items), prec)


def _code(part: Part) -> tuple[str, int]:
    """The Java in a block, and where it starts."""
    flaw = part.element.flaw if isinstance(part.element, Token) else 0
    opener = 0 if flaw == UNOPENED else len("{:")
    end = None if flaw == UNCLOSED else -len(":}")
    return part.text[opener:end], part.span.start + opener


def _joined(first: Action, second: Action) -> Action:
    """CUP runs neighbouring actions as one, so the first is no mid-rule action."""
    span = Span(first.span.start, second.span.end)
    return Action(span, first.code + second.code, first.references + second.references)
