# ruff: noqa: E501 (a case is easier to read unbroken)
import pytest

from errok.features.card import Code, Fact, Quote, as_markdown, as_plain_text
from errok.features.cursor import comment_words
from errok.features.grammar.directives import DEFINE_VARIABLES, directives_of
from errok.features.grammar.sets import sets_of
from errok.features.hover import hover
from errok_grammar.dialects.bison.directives import DECLARATIONS, IN_ALTERNATIVES
from errok_grammar.dialects.bison.variables import VARIABLES
from errok_grammar.dialects.rustlr.directives import DIRECTIVES as RUSTLR_DIRECTIVES
from support.features import clean_and_broken, fixture

CALC = """%union { int n; }
%token <n> NUM 300 "number" /* any digits */
%token PLUS "+"
%left PLUS
%type <n> sum
%define api.pure full
%%
top: sum ';' ;

// Not about sums.

/* A sum,
 * or nothing. */
sum: %empty { $$ = 0; } | sum[left] "+" NUM %prec PLUS { $$ = $left + $3; } ;
"""


@pytest.mark.parametrize(
    ("name", "text", "expected"),
    [
        (
            "bison",
            CALC.replace("top: sum", "top: «s$0um»"),
            'sum\n  : %empty\n  | sum[left] "+" NUM %prec PLUS\n\nA sum,\nor nothing.\n\nType, in the union: int n\n\n'
            'Can be empty.\n\nFIRST: "+"\n\nFOLLOW: "+" \';\'',
        ),
        (
            "bison",
            CALC.replace('] "+"', '] «"$0+"»'),
            '%token PLUS "+"\n\nPrecedence: level 1, left-associative. A higher level binds tighter.',
        ),
        (
            "bison",
            CALC.replace("$3", "«$3$0»"),
            'The value of NUM\n\n%token NUM "number"\n\nany digits\n\nType, in the union: int n\n\nNumber: 300',
        ),
        (
            "cup",
            "terminal A; non terminal Tree s;\n«$0s» ::= A:a {: f(); :} s | A ;",
            "s\n  ::= A:a s\n    | A\n\nType: Tree\n\nCannot be empty.\n\nFIRST: A\n\nFOLLOW: $end",
        ),
        ("errok", "// Digits.\n%token N /[0-9]+/\n%%\ns : «N$0» ;", "%token N /[0-9]+/\n\nDigits."),
        (
            "toy",
            "# Adds one.\nfn next(n) {\n  n + 1;\n}\n«ne$0xt»(1);",
            "fn next(n) {\n\nFunction, declared on line 2: next\n\nAdds one.",
        ),
        (
            "toy",
            "# Adds one.\nfn f(n) { «n$0»; }",
            "fn f(n) { n; }\n\nParameter, declared on line 2: n",
        ),
    ],
)
def test_hover_on_a_name(name, text, expected):
    for document, cursor, [span] in clean_and_broken(name, text):
        found, card = hover(document, cursor)
        assert (found, as_plain_text(card)) == (span, expected)


@pytest.mark.parametrize(
    ("name", "text", "words"),
    [
        ("bison", CALC.replace("%left", "%le$0ft"), "group to the left"),
        ("bison", CALC.replace("%empty", "%empty$0"), "matches nothing"),
        ("bison", CALC.replace("api.pure", "api.$0pure"), "Values: full true false"),
        ("cup", "terminal A; non terminal s;\n$0start with s;\ns ::= A ;", "whole input"),
        ("errok", "%sk$0ip /x/\n%%\ns : (('a' | 'b') ++ ',')? ;", "never sees"),
        ("errok", "%%\n$0s : (('a' | 'b') ++ ',')? ;", ": (('a' | 'b') ++ ',')?"),
        ("bison", CALC.replace("$3", "@3$0"), "The location of NUM"),
        ("cup", "terminal A; non ter$0minal s;\ns ::= A ;", "Declares nonterminals"),
        ("cup", "terminal A; non terminal s;\nstart wi$0th s;\ns ::= A ;", "whole input"),
        ("errok", '%delimited C "(" ")" nested\n%%\ns : C$0 ;', '%delimited C "(" ")" nested'),
        (
            "errok",
            "%on main 'a' push t$0\n// Text.\n%mode t 'b'\n%%\ns : 'a' 'b' ;",
            "%mode t 'b'\n%on main 'a' push t\n\nText.\n\nA lexer mode.",
        ),
        ("errok", "%bind type s['a'] in t$0\n%%\ns : 'a' ;", "A namespace"),
        ("rustlr", "lexterminal L {\nnonterminal s\ntopsym s\ns --> L$0", "lexterminal L {"),
        ("toy", "pri$0nt(1);", "Predefined: print"),
        ("rustlr", "terminals A\nnonterminal s\nto$0psym s\ns --> A", "whole input"),
        ("rustlr", "terminals A ,\nnonterminal s\ntopsym s\n$0s --> A<,+>", "--> A<,+>"),
    ],
)
def test_hover_says(name, text, words):
    for document, cursor, _ in clean_and_broken(name, text):
        assert words in as_plain_text(hover(document, cursor)[1])


@pytest.mark.parametrize(
    "comment", ["/** a b */", "(* a b *)", "{ a b }", "{- a b -}", "<!-- a b -->", "--[=[ a b ]=]"]
)
def test_a_comment_loses_its_delimiters(comment):
    assert comment_words(comment) == "a b"


def test_the_sets_outlast_an_edit_to_an_action_but_not_to_a_rule():
    document, cursor, _ = fixture("bison", "%%\ns: 'a' | t $0{ f(); } ;\nt: 'b' | %empty ;")
    sets = sets_of(document.source)
    assert sets_of(document.edit(cursor + 1, cursor + 1, "g();").source) is sets
    assert "s" in sets.nullable
    assert "s" not in sets_of(document.edit(cursor, cursor, "'a' ").source).nullable


def test_hover_is_silent_in_comments_and_host_code():
    for text in ("%%\ns: /* $0%prec s */ ;", "%%\ns: { $0s; } ;", "$0"):
        document, cursor, _ = fixture("bison", text)
        assert hover(document, cursor) is None


def test_every_directive_is_described():
    assert {*DECLARATIONS, *IN_ALTERNATIVES} <= directives_of("bison").keys()
    assert RUSTLR_DIRECTIVES.keys() == directives_of("rustlr").keys()
    assert DEFINE_VARIABLES.keys() <= VARIABLES.keys()


def test_the_users_text_stays_text_in_markdown():
    card = [Code("a ``` b", "x\n#"), Quote("![i](x) <b>\n    # *h*"), Fact("Type:", ["`<i>`"])]
    assert as_markdown(card) == (
        "````x\na ``` b\n````\n\n\\!\\[i\\]\\(x\\) \\<b\\>\n\\# \\*h\\*\n\nType: `` `<i>` ``"
    )


def test_a_kind_of_two_words_is_written_as_two():
    document, cursor, _ = fixture("%token N /[a-z]/ %bind enumMember s[N] %% s : N ;", "$0a")
    assert "Enum member, declared" in as_markdown(hover(document, cursor)[1])
