"""Every directive of `.errok`: what it takes, and what it is for.

Symbols become a declaration's entries, `rule[child]` an entry whose tag is the child, and all else
its arguments, in the order written. A token with several literals is one entry for each, the
first of which has its patterns.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from errok_grammar.dialects.errok.operands import MisuseError, Operands, unknown_word
from errok_grammar.model import Argument, Entry, Name, is_literal
from errok_grammar.roles import OUTLINE_KINDS, TOKEN_KINDS
from errok_parser.diagnostics import Span

_MAX_DIGITS = 9


class Directive(NamedTuple):
    usage: str
    summary: str
    read: Callable[[Operands], object] | None = None  # None: it belongs in an alternative


def _tokens(operands: Operands) -> None:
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


def _skip(operands: Operands) -> None:
    while operands.at("PATTERN") or not (operands.left or operands.arguments):
        operands.argument("a pattern or a token", "PATTERN")
    while operands.left:
        _token(operands)


def _delimited(operands: Operands) -> None:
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


def _caseless(operands: Operands) -> None:
    if operands.left:
        operands.symbols()


def _fallback(operands: Operands) -> None:
    operands.symbol("the token to fall back on")
    if operands.left:
        operands.symbols("a keyword")


def _mode(operands: Operands) -> None:
    operands.word("a mode's name")
    operands.symbols("a token or a mode")


def _on(operands: Operands) -> None:
    operands.word("a mode's name")
    # A token may be called `pop`, so the move is looked for at the end.
    last_two = [operand.name.text for operand in operands.left[:2]]
    has_mode = last_two[1:] in (["push"], ["switch"])
    has_move = len(last_two) == 2 and operands.left[0].kind == "NAME"
    operands.symbols(leave=2 if has_mode else 1 if has_move else 0)
    move = operands.word("`push`, `pop`, `switch` or `skip`", ("push", "pop", "switch", "skip"))
    if move in ("push", "switch"):
        operands.word("a mode's name")


def _describe(operands: Operands) -> None:
    while True:
        operands.symbol("a token or a rule")
        operands.argument("a quoted description", "LITERAL")
        if not operands.left:
            return


def _brackets(operands: Operands) -> None:
    operands.symbol("an opening token")
    operands.symbols("a closing token")


def _repair(operands: Operands) -> None:
    edit = operands.word("`insert`, `delete` or `replace`", ("insert", "delete", "replace"))
    if edit == "replace":
        operands.symbol("the token that is found")
        operands.symbol("the token that is wanted")
    else:
        operands.symbols()


def _highlight(operands: Operands) -> None:
    operands.word("a semantic token type", TOKEN_KINDS)
    while operands.left or not operands.entries:
        if operands.at("place"):
            operands.place()
        else:
            operands.symbol("a token or a `rule[child]`")


def _outline(operands: Operands) -> None:
    operands.word("a symbol kind", OUTLINE_KINDS)
    operands.places()
    _options(operands, "unquoted")


def _bind(operands: Operands) -> None:
    operands.word("a semantic token type", TOKEN_KINDS)
    operands.places()
    _options(operands, "after", "in")


def _use(operands: Operands) -> None:
    operands.places()
    _options(operands, "in")


def _options(operands: Operands, *options: str) -> None:
    what = "a `rule[child]` or an option"
    while operands.left:
        if operands.word(what, options) == "in":
            operands.word("a namespace")


def _undefined(operands: Operands) -> None:
    operands.word("`error`, `warning`, `info` or `hint`", ("error", "warning", "info", "hint"))


def _predefined(operands: Operands) -> None:
    while operands.left or not operands.arguments:
        operands.argument("a quoted name", "LITERAL")


def _rules(operands: Operands) -> None:
    operands.symbols("a rule")


def _count(operands: Operands) -> None:
    count = operands.argument("a number", "NUMBER")
    if len(count.text) > _MAX_DIGITS:
        operands.arguments.pop()
        raise MisuseError("this number is too large", count.span)


def _version(operands: Operands) -> None:
    version = operands.argument("a number", "NUMBER")
    if version.text != "1":
        raise MisuseError("this release of errok reads format 1 only", version.span)


DIRECTIVES = {
    "%token": Directive(
        '%token NAME /pattern/ "text" ...', "Declares tokens, each with its spellings.", _tokens
    ),
    "%skip": Directive(
        "%skip [NAME] /pattern/", "Text that the parser never sees: white space, comments.", _skip
    ),
    "%delimited": Directive(
        '%delimited NAME OPENER CLOSER [nested [PATTERN]] [fence "="] [over /pattern/ ...] [code]',
        "A token that runs from an opener to its closer, such as a block comment.",
        _delimited,
    ),
    "%caseless": Directive(
        "%caseless [TOKEN ...]", "These tokens, or all literals, match in any case.", _caseless
    ),
    "%fallback": Directive(
        "%fallback NAME [KEYWORD ...]",
        "These keywords, or all, serve as `NAME` where the parser cannot take them as they are.",
        _fallback,
    ),
    "%mode": Directive(
        "%mode NAME (TOKEN | MODE) ...",
        "A lexer mode and its tokens. `main` holds every token that no other mode names.",
        _mode,
    ),
    "%on": Directive(
        "%on MODE TOKEN ... (push MODE | pop | switch MODE | skip)",
        "What the lexer does on meeting these tokens in a mode.",
        _on,
    ),
    "%import": Directive(
        '%import "path"',
        "Takes the rules and declarations of a grammar in any dialect.",
        lambda operands: operands.argument("a quoted path", "LITERAL"),
    ),
    "%start": Directive(
        "%start RULE",
        "The rule that a whole file must match; by default, the first.",
        lambda operands: operands.symbol("a rule"),
    ),
    "%left": Directive(
        "%left TOKEN ...",
        "Operators that group to the left. A later line binds tighter.",
        Operands.symbols,
    ),
    "%right": Directive(
        "%right TOKEN ...",
        "Operators that group to the right. A later line binds tighter.",
        Operands.symbols,
    ),
    "%nonassoc": Directive(
        "%nonassoc TOKEN ...",
        "Operators that cannot be chained. A later line binds tighter.",
        Operands.symbols,
    ),
    "%precedence": Directive(
        "%precedence TOKEN ...",
        "A precedence without associativity. A later line binds tighter.",
        Operands.symbols,
    ),
    "%expect": Directive("%expect N", "The number of shift/reduce conflicts to accept.", _count),
    "%expect-rr": Directive(
        "%expect-rr N", "The number of reduce/reduce conflicts to accept.", _count
    ),
    "%describe": Directive(
        '%describe SYMBOL "words"', "What messages call a token or a rule.", _describe
    ),
    "%brackets": Directive(
        "%brackets OPENER [MIDDLE ...] CLOSER",
        "Tokens that pair up. Recovery and folding follow them.",
        _brackets,
    ),
    "%repair": Directive(
        "%repair (insert TOKEN ... | delete TOKEN ... | replace FOUND WANTED)",
        "A likely slip, which recovery tries before others.",
        _repair,
    ),
    "%resync": Directive(
        "%resync TOKEN ...", "What `rustlr` and `panic` recovery skip to.", Operands.symbols
    ),
    "%resume": Directive("%resume RULE ...", "What `panic` recovery goes on with.", _rules),
    "%highlight": Directive(
        "%highlight TYPE (TOKEN | rule[child]) ...",
        "Colours text as one of LSP's semantic token types.",
        _highlight,
    ),
    "%outline": Directive(
        "%outline KIND rule[child] ... [unquoted]",
        "Lists a rule's nodes in the outline, each named by its child.",
        _outline,
    ),
    "%scope": Directive("%scope RULE ...", "Names bound inside these rules stay inside.", _rules),
    "%bind": Directive(
        "%bind TYPE rule[child] ... [after] [in NAMESPACE]",
        "The child declares a name, in the nearest scope around the rule.",
        _bind,
    ),
    "%use": Directive(
        "%use rule[child] ... [in NAMESPACE]", "The child refers to a bound name.", _use
    ),
    "%undefined": Directive(
        "%undefined (error | warning | info | hint)",
        "Reports each use of a name that is not bound.",
        _undefined,
    ),
    "%predefined": Directive('%predefined "name" ...', "Names that need no binding.", _predefined),
    "%version": Directive("%version 1", "The format of this file; by default, 1.", _version),
    "%prec": Directive("%prec TOKEN", "Gives an alternative the precedence of this token."),
    "%empty": Directive("%empty", "Marks an alternative that matches nothing."),
    "%message": Directive(
        '%message "words"', "What to report when this `error` alternative is taken."
    ),
    "%yyerrok": Directive("%yyerrok", "Ends the quiet period of `bison` recovery."),
    "%yyclearin": Directive("%yyclearin", "Drops the lookahead token in `bison` recovery."),
}


def read_operands(operands: Operands) -> bool:
    """Read a whole declaration, and say whether it is well formed."""
    directive = DIRECTIVES.get(operands.directive.text)
    try:
        if directive is None or directive.read is None:
            known = [name for name, other in DIRECTIVES.items() if other.read]
            raise unknown_word("a declaration", operands.directive, known)
        directive.read(operands)
        operands.finish()
    except MisuseError as misuse:
        usage = (f"write `{directive.usage}`",) if directive else ()
        notes = misuse.diagnostic.notes or usage
        operands.findings.append(misuse.diagnostic._replace(notes=notes))
        return False
    return True
