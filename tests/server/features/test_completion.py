import pytest

from errok.features.completion import completion
from support.features import fixture

BISON = "%union { int n; /* no; */ char *text, *more; }\n%token <n> NUM \"number\"\n%left '+'\n"
RULES = "%%\ns: t ;\nt: NUM ;\n"
CUP = "terminal A, B; non terminal s, t;\n"
RUSTLR = "terminals A B\nnonterminals s t\ntopsym s\n"
STATEMENTS = "do fn let return type"


def offered(name, text):
    """What is being replaced, and the suggestions."""
    document, cursor, _ = fixture(name, text)
    start, suggestions = completion(document, cursor)
    return document.text[start:cursor], [each.text for each in suggestions]


@pytest.mark.parametrize(
    ("name", "text", "typed", "expected"),
    [
        (
            "toy",
            "let a = 1; fn f(b) { do { let c = 1; } $0 let d = 1; }",
            "",
            f"a b f print {STATEMENTS}",
        ),
        (
            "toy",
            "let a = 1;\nfn f(b) {\n  let c = 1;\n  re$0\n",
            "re",
            f"a b c f print {STATEMENTS}",
        ),
        ("toy", "fn f(b) {} let c = $0", "", "f print"),
        ("toy", "let a = 1; let b = a$0;", "a", "a print"),
        ("toy", "let a = 1; a $0", "", "as"),
        ("toy", "type T; let a = 1; a as $0;", "", "T print"),
        ("toy", "let a = 1; a.$0;", "", ""),
        ("toy", "let a = 1; let $0", "", ""),
        ("toy", "let a = 1; # $0", "", ""),
        ("toy", 'let a = "x $0 y";', "", ""),
        ("json", "[1, t$0", "t", "false null true"),
        ("bison", BISON + RULES + "u: t N$0 ;", "N", "s t u error NUM \"number\" '+'"),
        ("bison", BISON + RULES + "u: t\n | $0", "", "s t u error NUM \"number\" '+'"),
        ("bison", BISON + RULES + "u: t %prec $0 ;", "", "error NUM \"number\" '+'"),
        ("bison", BISON + RULES + 'u: "nu$0\n ;', '"nu', "\"number\" '+'"),
        ("bison", BISON + RULES + "u: t %$0 ;", "%", "%prec %empty %dprec %merge"),
        ("bison", BISON + RULES + "u: t[$0] ;", "", ""),
        ("bison", BISON + "%start $0\n" + RULES, "", "s t"),
        ("bison", BISON + "%token $0\n" + RULES + "u: NEW ;", "", "NEW"),
        ("bison", BISON + "%type <$0\n" + RULES, "", "n text more"),
        ("bison", BISON + "%type <te$0> s\n" + RULES, "te", "n text more"),
        ("bison", BISON + "%define lr.type $0\n" + RULES, "", "lalr ielr canonical-lr"),
        ("bison", BISON + RULES + "u: t[x] '+' s { $$0 } ;", "$", "$u $x $s $$ $1 $2 $3"),
        ("bison", BISON + RULES + "u: t t { f(@$0\n ;\nv: ;", "@", "@u @$ @1 @2"),
        ("bison", BISON + RULES + "u: t { $<n>$0 } s ;", "$<n>", "$<n>t $<n>$ $<n>1"),
        ("bison", BISON + RULES + "u: t { $<$0 } ;", "", "n text more"),
        ("bison", BISON + RULES + "u: t { a <$0 b; } ;", "", ""),
        ("bison", BISON + RULES + "u: t /* $0 */ ;", "", ""),
        ("bison", "%{ a %$0 %}\n" + RULES, "", ""),
        ("bison", BISON + RULES + "%%\nint $0", "", ""),
        ("cup", CUP + "s ::= A $0", "", "s t A B error"),
        ("cup", CUP + "s ::= A:a t:b {: $0 :} B:c ;", "", "a b RESULT"),
        ("cup", CUP + "s ::= A:a {: f(a, $0\n  | B ;", "", "a RESULT"),
        ("rustlr", RUSTLR + "s --> A:a { $0\nt --> B", "", "a"),
        ("rustlr", "terminals [ ;\nnonterminal s\ns --> [ $0; [", "", "s [ ; _"),
        ("rustlr", "terminals [ ;\nnonterminal s\ns --> [ ; $0", "", "s [ ; _"),
        ("cup", CUP + "precedence $0", "", "left right nonassoc"),
        ("cup", CUP + "precedence left A, $0", "", "A B error"),
        ("rustlr", RUSTLR + "s --> A $0\nt --> B", "", "s t A B _"),
        ("rustlr", RUSTLR + "s --> A:a t:b { f($0) }", "", "a b"),
        ("errok", "%token N /n/\n%%\ns : ('a' | $0\nt : N ;", "", "s t N error 'a'"),
        ("errok", "%token N /n/\n%use s[$0\n%%\ns : N[name] t ;\nt : ;", "", "name N t"),
        ("errok", "%scope $0\n%%\ns : 'a' ;", "", "s"),
    ],
)
def test_exactly_what_fits_is_offered(name, text, typed, expected):
    replaced, found = offered(name, text)
    assert (replaced, sorted(found)) == (typed, sorted(expected.split()))


@pytest.mark.parametrize(
    ("name", "text", "typed", "present", "absent"),
    [
        ("bison", BISON + "%to$0\n" + RULES, "%to", "%token %define", "%prec %term %pure-parser"),
        ("bison", BISON + "%define api.$0\n" + RULES, "api.", "api.pure lr.type", "%token NUM"),
        ("bison", "%%\ns: later ;\n$0", "", "later", "s"),
        ("cup", CUP + "s ::= t ;\n$0", "", "t terminal precedence", "A %prec"),
        ("errok", "%outline $0\n%%\ns : ;", "", "function class", "s"),
        ("errok", "%%\ns : 'a' %$0 ;", "%", "%prec %message", "%token"),
        ("rustlr", RUSTLR + "s --> A\nle$0", "le", "left lexterminal t", "A"),
        (
            "lua",
            "local total = 0\nfor i = 1, 2 do\n  $0\nend",
            "",
            "total i local end",
            "then until",
        ),
    ],
)
def test_the_place_decides(name, text, typed, present, absent):
    replaced, found = offered(name, text)
    assert replaced == typed
    assert set(present.split()) <= set(found)
    assert set(absent.split()).isdisjoint(found)


@pytest.mark.parametrize("typed", ["", "I", "ID"])
def test_token_offers_the_imported_tokens_that_still_lack_a_pattern(tmp_path, typed):
    (tmp_path / "base.y").write_text("%token NUM ID LE \"<=\"\n%%\ns: NUM ID LE ';' ;")
    text = f'%import "base.y"\n%token NUM /[0-9]+/\n%token {typed}$0'
    document, cursor, _ = fixture("errok", text, path=tmp_path / "g.errok")
    assert sorted(each.text for each in completion(document, cursor)[1]) == ["ID", "LE"]


def test_only_the_last_word_of_a_token_of_several_is_replaced():
    grammar = "%token TEXT /[a-z][^;]*/\n%%\ns : TEXT ';' ;"
    assert offered(grammar, "one\ntw$0;")[0] == "tw"
