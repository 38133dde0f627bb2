"""What each directive of `.errok` takes. A reader raises `MisuseError` at the first fault.

Symbols become a declaration's entries, `rule[child]` an entry whose tag is the child, and all else
its arguments, in the order written. A token with several literals is one entry for each, the
first of which has its patterns.
"""

from __future__ import annotations

from errok_grammar.dialects.errok.operands import MisuseError, Operands
from errok_grammar.model import Argument, Entry, Name, is_literal
from errok_grammar.roles import OUTLINE_KINDS, TOKEN_KINDS
from errok_parser.diagnostics import Span

_MAX_DIGITS = 9


def read_tokens(operands: Operands) -> None:
    _token(operands)
    while operands.left:
        _token(operands)


def _token(operands: Operands) -> None:
    name = operands.symbol_name("a token's name")
    aliases: list[Name] = []
    patterns: list[Argument] = []
    end = name.span.end
    # In `%token '+' '-'`, as in Yacc, the second is a token of its own.
    while operands.at("PATTERN") or (operands.at("LITERAL") and not is_literal(name.text)):
        end = operands.left[-1].span.end
        if operands.at("PATTERN"):
            patterns.append(operands.value("a pattern", "PATTERN"))
        else:
            aliases.append(operands.symbol_name("a string"))
    entry = Entry(name, Span(name.span.start, end))
    first, *others = [entry._replace(alias=alias) for alias in aliases] or [entry]
    operands.entries += [first._replace(patterns=tuple(patterns)), *others]


def read_skip(operands: Operands) -> None:
    while operands.at("PATTERN") or not (operands.left or operands.arguments):
        operands.argument("a pattern or a token", "PATTERN")
    while operands.left:
        _token(operands)


def read_delimited(operands: Operands) -> None:
    operands.symbol("a token's name")
    operands.argument("an opening string or pattern", "LITERAL", "PATTERN")
    operands.argument("a closing string or pattern", "LITERAL", "PATTERN")
    while operands.left:
        option = operands.word("an option", ("nested", "fence", "over", "code"))
        if option == "nested" and operands.at("LITERAL", "PATTERN"):
            operands.argument("a pattern", "LITERAL", "PATTERN")
        elif option == "fence":
            fence = operands.argument("a quoted character", "LITERAL")
            if len(fence.text) > 1:
                raise MisuseError("a fence is one character", fence.span)
        elif option == "over":
            operands.argument("a pattern", "LITERAL", "PATTERN")
            while operands.at("LITERAL", "PATTERN"):
                operands.argument("a pattern", "LITERAL", "PATTERN")


def read_caseless(operands: Operands) -> None:
    if operands.left:
        operands.symbols()


def read_fallback(operands: Operands) -> None:
    operands.symbol("the token to fall back on")
    if operands.left:
        operands.symbols("a keyword")


def read_mode(operands: Operands) -> None:
    operands.word("a mode's name")
    operands.symbols("a token or a mode")


def read_on(operands: Operands) -> None:
    operands.word("a mode's name")
    # A token may be called `pop`, so the move is looked for at the end.
    last_two = [operand.name.text for operand in operands.left[:2]]
    has_mode = last_two[1:] in (["push"], ["switch"])
    has_move = len(last_two) == 2 and operands.left[0].kind == "NAME"
    operands.symbols(leave=2 if has_mode else 1 if has_move else 0)
    move = operands.word("`push`, `pop`, `switch` or `skip`", ("push", "pop", "switch", "skip"))
    if move in ("push", "switch"):
        operands.word("a mode's name")


def read_describe(operands: Operands) -> None:
    while True:
        operands.symbol("a token or a rule")
        operands.argument("a quoted description", "LITERAL")
        if not operands.left:
            return


def read_brackets(operands: Operands) -> None:
    operands.symbol("an opening token")
    operands.symbols("a closing token")


def read_repair(operands: Operands) -> None:
    edit = operands.word("`insert`, `delete` or `replace`", ("insert", "delete", "replace"))
    if edit == "replace":
        operands.symbol("the token that is found")
        operands.symbol("the token that is wanted")
    else:
        operands.symbols()


def read_highlight(operands: Operands) -> None:
    operands.word("a semantic token type", TOKEN_KINDS)
    while operands.left or not operands.entries:
        if operands.at("place"):
            operands.place()
        else:
            operands.symbol("a token or a `rule[child]`")


def read_outline(operands: Operands) -> None:
    operands.word("a symbol kind", OUTLINE_KINDS)
    operands.places()
    _options(operands, "unquoted")


def read_bind(operands: Operands) -> None:
    operands.word("a semantic token type", TOKEN_KINDS)
    operands.places()
    _options(operands, "after", "in")


def read_use(operands: Operands) -> None:
    operands.places()
    _options(operands, "in")


def _options(operands: Operands, *options: str) -> None:
    what = "a `rule[child]` or an option"
    while operands.left:
        if operands.word(what, options) == "in":
            operands.word("a namespace")


def read_undefined(operands: Operands) -> None:
    operands.word("`error`, `warning`, `info` or `hint`", ("error", "warning", "info", "hint"))


def read_predefined(operands: Operands) -> None:
    while operands.at("LITERAL") or not operands.arguments:
        operands.argument("a quoted name", "LITERAL")
    if operands.left:
        operands.word("a quoted name or `in`", ("in",))
        operands.word("a namespace")


def read_rules(operands: Operands) -> None:
    operands.symbols("a rule")


def read_count(operands: Operands) -> None:
    count = operands.argument("a number", "NUMBER")
    if len(count.text) > _MAX_DIGITS:
        operands.arguments.pop()
        raise MisuseError("this number is too large", count.span)


def read_version(operands: Operands) -> None:
    version = operands.argument("a number", "NUMBER")
    if version.text != "1":
        raise MisuseError("this release of errok reads format 1 only", version.span)
