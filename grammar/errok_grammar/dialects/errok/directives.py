"""Every directive of `.errok`: how it is written, what it is for, and what reads its operands."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from errok_grammar.dialects.errok import readers
from errok_grammar.dialects.errok.operands import MisuseError, Operands, unknown_word


class Directive(NamedTuple):
    usage: str
    summary: str
    read: Callable[[Operands], object] | None = None  # None: it belongs in an alternative


DIRECTIVES = {
    "%token": Directive(
        '%token NAME /pattern/ "text" ...',
        "Declares tokens, each with its spellings.",
        readers.read_tokens,
    ),
    "%skip": Directive(
        "%skip [NAME] /pattern/",
        "Text that the parser never sees: white space, comments.",
        readers.read_skip,
    ),
    "%delimited": Directive(
        '%delimited NAME OPENER CLOSER [nested [PATTERN]] [fence "="] [over /pattern/ ...] [code]',
        "A token that runs from an opener to its closer, such as a block comment.",
        readers.read_delimited,
    ),
    "%caseless": Directive(
        "%caseless [TOKEN ...]",
        "These tokens, or all literals, match in any case.",
        readers.read_caseless,
    ),
    "%fallback": Directive(
        "%fallback NAME [KEYWORD ...]",
        "These keywords, or all, serve as `NAME` where the parser cannot take them as they are.",
        readers.read_fallback,
    ),
    "%mode": Directive(
        "%mode NAME (TOKEN | MODE) ...",
        "A lexer mode and its tokens. `main` holds every token that no other mode names.",
        readers.read_mode,
    ),
    "%on": Directive(
        "%on MODE TOKEN ... (push MODE | pop | switch MODE | skip)",
        "What the lexer does on meeting these tokens in a mode.",
        readers.read_on,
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
    "%expect": Directive(
        "%expect N", "The number of shift/reduce conflicts to accept.", readers.read_count
    ),
    "%expect-rr": Directive(
        "%expect-rr N", "The number of reduce/reduce conflicts to accept.", readers.read_count
    ),
    "%describe": Directive(
        '%describe SYMBOL "words"', "What messages call a token or a rule.", readers.read_describe
    ),
    "%brackets": Directive(
        "%brackets OPENER [MIDDLE ...] CLOSER",
        "Tokens that pair up. Recovery and folding follow them.",
        readers.read_brackets,
    ),
    "%repair": Directive(
        "%repair (insert TOKEN ... | delete TOKEN ... | replace FOUND WANTED)",
        "A likely slip, which recovery tries before others.",
        readers.read_repair,
    ),
    "%resync": Directive(
        "%resync TOKEN ...", "What `rustlr` and `panic` recovery skip to.", Operands.symbols
    ),
    "%resume": Directive(
        "%resume RULE ...", "What `panic` recovery goes on with.", readers.read_rules
    ),
    "%highlight": Directive(
        "%highlight TYPE (TOKEN | rule[child]) ...",
        "Colours text as one of LSP's semantic token types.",
        readers.read_highlight,
    ),
    "%outline": Directive(
        "%outline KIND rule[child] ... [unquoted]",
        "Lists a rule's nodes in the outline, each named by its child.",
        readers.read_outline,
    ),
    "%scope": Directive(
        "%scope RULE ...", "Names bound inside these rules stay inside.", readers.read_rules
    ),
    "%bind": Directive(
        "%bind TYPE rule[child] ... [after] [in NAMESPACE]",
        "The child declares a name, in the nearest scope around the rule.",
        readers.read_bind,
    ),
    "%use": Directive(
        "%use rule[child] ... [in NAMESPACE]", "The child refers to a bound name.", readers.read_use
    ),
    "%undefined": Directive(
        "%undefined (error | warning | info | hint)",
        "Reports each use of a name that is not bound.",
        readers.read_undefined,
    ),
    "%predefined": Directive(
        '%predefined "name" ... [in NAMESPACE]',
        "Names that need no binding.",
        readers.read_predefined,
    ),
    "%version": Directive(
        "%version 1", "The format of this file; by default, 1.", readers.read_version
    ),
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
