"""What each directive takes and does, for hover and completion."""

# ruff: noqa: E501 (the tables have one row a line)

from __future__ import annotations

from functools import cache
from typing import NamedTuple

from errok_grammar.dialects.errok.directives import DIRECTIVES as ERROK_DIRECTIVES
from errok_grammar.model import DialectName


class Directive(NamedTuple):
    usage: str
    summary: str
    in_rule: bool = False  # it belongs in an alternative
    current: bool = True  # it is worth offering: no synonym, and not deprecated


# Each row has a directive's usage, its summary, and any other spellings. `|` marks those that go
# in an alternative, and `~` those that are deprecated.
_BISON = (
    ("%token [<type>] NAME [number] [\"alias\"] ...", "Declares tokens. Rules may write a token by its alias.", "%term"),
    ("%nterm [<type>] name ...", "Declares nonterminals, with the type of their values."),
    ("%type <type> symbol ...", "Gives the type of these symbols' values."),
    ("%start name ...", "The rule that the whole input must match; by default, the first."),
    ("%left [<type>] TOKEN ...", "Operators that group to the left. A later line binds tighter."),
    ("%right [<type>] TOKEN ...", "Operators that group to the right. A later line binds tighter."),
    ("%nonassoc [<type>] TOKEN ...", "Operators that cannot be chained. A later line binds tighter.", "%binary"),
    ("%precedence [<type>] TOKEN ...", "A precedence without associativity, so a tie stays a conflict."),
    ("%union [name] { members }", "The types that a value can have. `<member>` picks one."),
    ("%code [requires | provides | top | imports] { code }", "Host code for the parser, or with `requires` and `provides` for its header too."),
    ("%define variable [value]", "Sets one of the variables that shape the generated parser."),
    ("%destructor { code } (symbol | <type>) ...", "Frees a value that the parser discards, as it does in error recovery."),
    ("%printer { code } (symbol | <type>) ...", "Prints a value in the parser's traces."),
    ("%initial-action { code }", "Runs at the start of each parse. It may set the first `$$` and `@$`."),
    ("%expect N", "The exact number of shift/reduce conflicts. Any other number is an error."),
    ("%expect-rr N", "The exact number of reduce/reduce conflicts, in a GLR parser.", "%expect_rr"),
    ("%glr-parser", "Makes a parser that follows every side of a conflict at once."),
    ("%nondeterministic-parser", "Asks for a parser that may split at conflicts; see `%glr-parser`."),
    ("%param { declaration } ...", "More arguments for both `yyparse` and `yylex`."),
    ("%parse-param { declaration } ...", "More arguments for `yyparse` and `yyerror`."),
    ("%lex-param { declaration } ...", "More arguments for `yylex`."),
    ("%locations", "Tracks where each symbol stands, for `@$` and `@1`."),
    ("%language \"name\"", "The language of the parser: C, C++, D or Java."),
    ("%skeleton \"file\"", "The template that the parser is made from."),
    ("%require \"version\"", "The oldest Bison that may read this file."),
    ("%header [\"file\"]", "Also writes a header, with the tokens and the types of values.", "%defines"),
    ("%output \"file\"", "The name of the generated parser's file."),
    ("%file-prefix \"prefix\"", "What the names of all generated files start with."),
    ("%debug", "Builds tracing into the parser, as `%define parse.trace` does."),
    ("%verbose", "Also writes a report of the states and conflicts."),
    ("%no-lines", "Leaves `#line` directives out of the parser.", "%no_lines"),
    ("%token-table", "Puts an array of the symbols' names, `yytname`, in the parser.", "%token_table"),
    ("%yacc", "Behaves as POSIX Yacc, in file names too."),
    ("%default-prec", "An alternative has the precedence of its last token. This is the default.", "%default_prec"),
    ("%no-default-prec", "An alternative has a precedence only through `%prec`.", "%no_default_prec"),
    ("~%name-prefix \"prefix\"", "Replaces `yy` in external names. Prefer `%define api.prefix`.", "%name_prefix"),
    ("~%pure-parser", "Makes the parser reentrant. Prefer `%define api.pure`.", "%pure_parser"),
    ("~%error-verbose", "Names the expected tokens in errors. Prefer `%define parse.error`.", "%error_verbose"),
    ("~%fixed-output-files", "Writes `y.tab.c`. Prefer `%output`.", "%fixed_output_files"),
    ("~%%", "Parts the declarations from the rules, and the rules from the code that ends the file."),
    ("|%prec TOKEN", "Gives this alternative the precedence of the token."),
    ("|%empty", "Marks an alternative that matches nothing."),
    ("|%dprec N", "Of two GLR parses of the same text, the one with the higher number wins."),
    ("|%merge <function>", "Joins the values of two GLR parses of the same text."),
)  # fmt: skip

_CUP = (
    ("terminal [Type] NAME, ...;", "Declares tokens, with the Java type of their values."),
    ("non terminal [Type] name, ...;", "Declares nonterminals, with the Java type of their values.", "nonterminal"),
    ("precedence (left | right | nonassoc) TOKEN, ...;", "Ranks operators. A later line binds tighter.", "left", "right", "nonassoc"),
    ("start with name;", "The rule that the whole input must match; by default, the first."),
    ("package name;", "The Java package of the generated classes."),
    ("import name;", "A Java import for the generated classes."),
    ("class Name;", "The name of the parser's class. That of its symbols is `NameSym`."),
    ("action code {: code :}", "Members of the class that holds the actions."),
    ("parser code {: code :}", "Members of the parser's class, such as `syntax_error`."),
    ("init with {: code :}", "Runs before the parser asks for its first token."),
    ("scan with {: code :}", "Returns the next token."),
    ("|%prec TOKEN", "Gives this alternative the precedence of the token."),
)  # fmt: skip

_RUSTLR = (
    ("terminals NAME ...", "Declares tokens that match their own spelling.", "terminal"),
    ("typedterminal NAME TYPE", "Declares a token whose value has this type."),
    ("lexterminal NAME TEXT", "Declares a token that matches this text, such as `{` or `|`."),
    ("valueterminal NAME ~ TYPE ~ PATTERN ~ VALUE", "Declares a token, the raw tokens that it stands for, and its value."),
    ("valterminal NAME KIND", "Declares the token for all names, all strings, or all numbers of one type."),
    ("lexname NAME TEXT", "The text of a token that is already declared."),
    ("lexvalue NAME PATTERN VALUE", "The raw tokens that a typed token stands for, and its value."),
    ("lexattribute CODE", "A setting of the generated tokenizer."),
    ("lexconditional TEST ~ ACTION", "Changes the tokenizer whenever the test holds."),
    ("nonterminal NAME [TYPE]", "Declares one nonterminal. The rest of the line is its type.", "typednonterminal"),
    ("nonterminals NAME ...", "Declares nonterminals of the default type."),
    ("topsym NAME", "The rule that the whole input must match.", "startsymbol"),
    ("errsym NAME", "The token that stands for a syntax error in rules.", "errorsymbol"),
    ("resync NAME ...", "The tokens that recovery skips past when no error rule applies.", "resynch"),
    ("left NAME LEVEL", "An operator that groups to the left. A higher level binds tighter."),
    ("right NAME LEVEL", "An operator that groups to the right. A higher level binds tighter."),
    ("nonassoc NAME LEVEL", "An operator with no associativity. A higher level binds tighter."),
    ("auto", "Generates the tree's types, the actions and the tokenizer.", "genabsyn"),
    ("auto-bump", "As `auto`, with the tree kept in an arena."),
    ("grammarname NAME", "What the generated files and types are named after."),
    ("lifetime 'NAME", "The one lifetime that the types of values may use."),
    ("valuetype TYPE", "The type of a value that has no other.", "absyntype"),
    ("externtype TYPE", "The type of the state that actions share.", "externaltype"),
    ("flatten NAME ...", "Puts the fields of these rules' structs into the types that use them."),
    ("default NAME VALUE", "The default value of a generated type."),
    ("variant-group VARIANT NAME ...", "The rules with these operators share one variant.", "operator-group"),
    ("variant-group-for NONTERMINAL VARIANT NAME ...", "As `variant-group`, for one nonterminal.", "operator-group-for"),
)  # fmt: skip


@cache
def directives_of(dialect: DialectName) -> dict[str, Directive]:
    """By the word that each starts with."""
    if dialect == "errok":
        return {
            name: Directive(each.usage, each.summary, each.read is None)
            for name, each in ERROK_DIRECTIVES.items()
        }
    found = {}
    for marked, summary, *synonyms in {"bison": _BISON, "cup": _CUP, "rustlr": _RUSTLR}[dialect]:
        usage = marked.lstrip("|~")
        directive = Directive(usage, summary, marked[0] == "|", marked[0] != "~")
        found[usage.split()[0]] = directive
        found |= dict.fromkeys(synonyms, directive._replace(current=False))
    return found


class Variable(NamedTuple):
    summary: str
    values: tuple[str, ...] = ()


_FLAG = ("true", "false")

DEFINE_VARIABLES = {
    "api.filename.type": Variable("The C++ type of the file name in a position."),
    "api.header.include": Variable("How the parser includes its own header."),
    "api.location.file": Variable("The C++ file that defines locations, or `none`."),
    "api.location.include": Variable("How the C++ file that defines locations is included."),
    "api.location.type": Variable("Your own type for locations."),
    "api.namespace": Variable("The C++ namespace of the parser's class."),
    "api.package": Variable("The Java package of the parser's class."),
    "api.parser.abstract": Variable("Makes the Java parser's class abstract.", _FLAG),
    "api.parser.annotations": Variable("Annotations for the Java parser's class."),
    "api.parser.class": Variable("The name of the parser's class."),
    "api.parser.extends": Variable("The superclass of the parser's class."),
    "api.parser.final": Variable("Makes the Java parser's class final.", _FLAG),
    "api.parser.implements": Variable("The interfaces of the parser's class."),
    "api.parser.public": Variable("Makes the Java parser's class public.", _FLAG),
    "api.parser.strictfp": Variable("Declares the Java parser's class `strictfp`.", _FLAG),
    "api.position.type": Variable("The Java class of a position."),
    "api.prefix": Variable("Replaces `yy` in exported names, so that parsers can coexist."),
    "api.pure": Variable("Makes the parser reentrant.", ("full", *_FLAG)),
    "api.push-pull": Variable("Whether it asks for tokens or is handed them.", ("pull", "push", "both")),
    "api.symbol.prefix": Variable("What the generated names of symbol kinds start with."),
    "api.token.constructor": Variable("Generates a `make_NAME` function for each token.", _FLAG),
    "api.token.prefix": Variable("What the generated names of tokens start with."),
    "api.token.raw": Variable("Numbers tokens as the parser does, which rules out `'x'`.", _FLAG),
    "api.value.automove": Variable("Moves each `$1` in C++, so it may be used only once.", _FLAG),
    "api.value.type": Variable("The type of values: `{code}`, or a keyword.", ("union", "variant", "union-directive")),
    "api.value.union.name": Variable("The tag of the generated union."),
    "init_throws": Variable("What the Java parser's `%code init` may throw."),
    "lex_throws": Variable("What the Java lexer may throw."),
    "lr.default-reduction": Variable("Which states reduce without looking ahead.", ("most", "consistent", "accepting")),
    "lr.keep-unreachable-state": Variable("Keeps the states that precedence cuts off.", _FLAG),
    "lr.type": Variable("How the tables are built.", ("lalr", "ielr", "canonical-lr")),
    "parse.assert": Variable("Checks at run time that values are used as typed.", _FLAG),
    "parse.error": Variable("How much a syntax error says.", ("simple", "detailed", "verbose", "custom")),
    "parse.lac": Variable("Tries each token first, for exact error messages.", ("none", "full")),
    "parse.trace": Variable("Builds tracing into the parser.", _FLAG),
    "throws": Variable("What the Java parser's actions may throw."),
}  # fmt: skip
