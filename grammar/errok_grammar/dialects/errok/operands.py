"""Reads the operands of one declaration into the model, and words what is wrong with them."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from typing import Literal, NamedTuple

from errok_grammar.checks.near_names import nearest, respelling
from errok_grammar.literals import quoted, unknown_escape, unquoted
from errok_grammar.model import Argument, Entry, Name
from errok_parser.diagnostics import Diagnostic, Fix, Span
from errok_parser.lexer.pattern import PatternError, branches_of, parse_pattern

OperandKind = Literal["NAME", "LITERAL", "PATTERN", "NUMBER", "place"]

_ARGUMENT_KINDS: dict[str, Literal["word", "string", "pattern", "number"]] = {
    "NAME": "word",
    "LITERAL": "string",
    "PATTERN": "pattern",
    "NUMBER": "number",
}


class Operand(NamedTuple):
    kind: OperandKind
    name: Name  # as written; of a place, its rule
    child: Name | None = None  # of a place
    end: int = 0  # of a place

    @property
    def span(self) -> Span:
        return Span(self.name.span.start, max(self.end, self.name.span.end))


class MisuseError(Exception):
    """Ends the reading of a declaration, so that it costs one diagnostic."""

    def __init__(
        self, message: str, span: Span, fixes: tuple[Fix, ...] = (), notes: tuple[str, ...] = ()
    ) -> None:
        super().__init__(message)
        self.diagnostic = Diagnostic(
            "error", "bad-declaration", message, *span, (), fixes, "", notes
        )


def unknown_word(what: str, word: Name, choices: Collection[str]) -> MisuseError:
    message = f"`{word.text}` is not {what}"
    close = nearest(word.text, choices)
    if close is None:
        return MisuseError(message, word.span, notes=(f"choose from {', '.join(choices)}",))
    fix = respelling(word.span, close)
    return MisuseError(f"{message}; did you mean `{close}`?", word.span, (fix,))


def literal_symbol(literal: Name, findings: list[Diagnostic]) -> Name:
    """A literal under its one spelling. A fault in it is added to `findings`."""
    text = unquoted(literal.text)
    if not text:
        message = "an empty string matches nothing"
        findings.append(Diagnostic("error", "bad-literal", message, *literal.span))
    elif (at := unknown_escape(literal.text)) is not None:
        message = f"unknown escape `{literal.text[at : at + 2]}`"
        start = literal.span.start + at
        findings.append(Diagnostic("error", "bad-literal", message, start, start + 2))
    return Name(quoted(text, literal.text[0]), literal.span)


class Operands:
    """A cursor. Each method takes what it names into `entries` or `arguments`, or raises."""

    def __init__(self, directive: Name, operands: Sequence[Operand]) -> None:
        self.directive = directive
        self.left = list(reversed(operands))
        self.entries: list[Entry] = []
        self.arguments: list[Argument] = []
        self.findings: list[Diagnostic] = []
        self._last = directive.span

    def at(self, *kinds: OperandKind) -> bool:
        return bool(self.left) and self.left[-1].kind in kinds

    def take(self, what: str, *kinds: OperandKind) -> Operand:
        if not self.left:
            raise MisuseError(f"`{self.directive.text}` needs {what} after this", self._last)
        if not self.at(*kinds):
            raise MisuseError(f"`{self.directive.text}` needs {what} here", self.left[-1].span)
        self._last = self.left[-1].span
        return self.left.pop()

    def finish(self) -> None:
        if self.left:
            span = Span(self.left[-1].span.start, self.left[0].span.end)
            raise MisuseError(f"`{self.directive.text}` takes nothing more", span)

    def symbol_name(self, what: str) -> Name:
        operand = self.take(what, "NAME", "LITERAL")
        if operand.kind == "LITERAL":
            return literal_symbol(operand.name, self.findings)
        return operand.name

    def symbol(self, what: str = "a token") -> None:
        name = self.symbol_name(what)
        self.entries.append(Entry(name, name.span))

    def symbols(self, what: str = "a token", leave: int = 0) -> None:
        """One or more, up to the last `leave` operands."""
        self.symbol(what)
        while len(self.left) > leave:
            self.symbol(what)

    def place(self) -> None:
        operand = self.take("a `rule[child]`", "place")
        child = operand.child
        if child and child.text[0] in "'\"":
            child = literal_symbol(child, self.findings)
        self.entries.append(Entry(operand.name, operand.span, tag=child))

    def places(self) -> None:
        self.place()
        while self.at("place"):
            self.place()

    def argument(self, what: str, *kinds: OperandKind) -> Argument:
        self.arguments.append(self.value(what, *kinds))
        return self.arguments[-1]

    def value(self, what: str, *kinds: OperandKind) -> Argument:
        kind, name, _, _ = self.take(what, *kinds)
        text = name.text
        if kind == "LITERAL":
            text = unquoted(literal_symbol(name, self.findings).text)
        elif kind == "PATTERN":
            text = text[1:-1]
            self._check_pattern(text, name.span.start + 1)
            self._check_what_touches(name.span.end)
        return Argument(_ARGUMENT_KINDS[kind], text, name.span)

    def word(self, what: str, choices: Collection[str] = ()) -> str:
        """A name that is no symbol; one of `choices`, in any letter case, if there are any."""
        word = self.value(what, "NAME")
        if choices:
            chosen = [choice for choice in choices if choice.lower() == word.text.lower()]
            if not chosen:
                raise unknown_word(what, Name(word.text, word.span), choices)
            word = word._replace(text=chosen[0])
        self.arguments.append(word)
        return word.text

    def _check_what_touches(self, end: int) -> None:
        """`/a/i` would read as a second token, and `/http://x/` as two patterns."""
        if self.left and self.left[-1].span.start == end:
            if self.at("PATTERN"):
                message = "this slash ends the pattern; `\\/` matches a slash"
                raise MisuseError(message, Span(end - 1, end))
            if self.at("NAME"):
                message = "a pattern takes no flags; `%caseless` ignores letter case"
                raise MisuseError(message, self.left[-1].span)

    def _check_pattern(self, source: str, start: int) -> None:
        passed = 0
        try:
            for branch in (source,) if self.directive.text == "%delimited" else branches_of(source):
                parse_pattern(branch)
                passed += len(branch) + 1
        except PatternError as fault:
            at = start + min(passed + fault.offset, len(source) - 1)
            end = at + (2 if source[at - start : -1].startswith("\\") else 1)
            self.findings.append(Diagnostic("error", "bad-pattern", fault.message, at, end))
