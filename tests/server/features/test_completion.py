import pytest

from errok.features.completion import completion
from support.features import fixture

BISON = "%union { int n; /* no; */ char *text, *more; }\n%token <n> NUM \"number\"\n%left '+'\n"
RULES = "%%\ns: t ;\nt: NUM ;\n"
CUP = "terminal A, B; non terminal s, t;\n"
RUSTLR = "terminals A B\nnonterminals s t\ntopsym s\n"
MODAL = "%token A /a/ B /b/\n%mode text B\n%bind type s[A] in types\n"
MODAL_RULES = "\n%%\ns : A B ;"
STATEMENTS = "do fn let return type"


def offered(name, text):
    """What is being replaced, and the suggestions."""
    document, cursor, _ = fixture(name, text)
    start, _, suggestions = completion(document, cursor)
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
        ("toy", "type T; let a = 1; a as $0;", "", "T int"),
        ("toy", "let a = 1; a.$0;", "", ""),
        ("toy", "let a = 1; let $0", "", ""),
        ("toy", "let a = 1; # $0", "", ""),
        ("toy", 'let a = "x $0 y";', "", ""),
        ("lua", "local input\nreturn in$0", "in", "input false function nil not true"),
        ("lua", "print(1)\nlocal a = pr$0", "pr", "print false function nil not true"),
        ("cup", "parser code {: :}\nterminal A, $0\nnon terminal s;\ns ::= A B ;", "", "B"),
        ("errok", "%%\nfi$0\ns : 'a' ;", "fi", "s"),
        (
            "lua",
            "local function f(a)\n  local b\n  return $0\nend",
            "",
            "a b f false function nil not true end",
        ),
        ("json", "[1, t$0", "t", "false null true"),
        ("bison", BISON + RULES + "u: t N$0 ;", "N", "s t u error NUM \"number\" '+'"),
        ("bison", BISON + RULES + "u: t\n | $0", "", "s t u error NUM \"number\" '+'"),
        ("bison", BISON + RULES + "u: t %prec $0 ;", "", "NUM \"number\" '+'"),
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
        ("cup", CUP + "precedence left A, $0", "", "B"),
        ("rustlr", RUSTLR + "s --> A $0\nt --> B", "", "s t A B _"),
        ("rustlr", RUSTLR + "s --> A:a t:b { f($0) }", "", "a b"),
        ("rustlr", RUSTLR + "s --> A:(a,b) t:c@Seq(mut d)@ { $0", "", "a b c d"),
        ("errok", "%token N /n/\n%%\ns : ('a' | $0\nt : N ;", "", "s t N error 'a'"),
        ("errok", "%token N /n/\n%use s[$0\n%%\ns : N[name] t ;\nt : ;", "", "name N t"),
        ("bison", BISON + "%left $0\n" + RULES + "u: NEW ;", "", 'NUM "number" NEW'),
        ("bison", BISON + "%type <n> $0\n" + RULES, "", "s t '+'"),
        ("bison", '%language "c$0\n' + RULES, '"c', '"c" "c++" "d" "java"'),
        ("bison", BISON + RULES + "u: '+'$0 ;", "", "s t u error NUM \"number\" '+'"),
        ("bison", BISON + "%{ %}\n%define a b $0\n" + RULES, "", ""),
        ("bison", BISON + RULES + "u: '<$0' ;", "'<", "\"number\" '+'"),
        ("bison", BISON + RULES + "u: '%$0\n ;", "'%", "\"number\" '+'"),
        ("errok", '%%\ns : error %message "write a $0" ;', '"write a ', ""),
        ("errok", "%describe s \"an $0\"\n%%\ns : 'a' ;", '"an ', ""),
        ("rustlr", RUSTLR + "s --> A:x$0", "x", ""),
        ("cup", CUP + "start $0", "", "with"),
        ("cup", CUP + "start with $0", "", "s t"),
        ("cup", CUP + "start with $0\nstart with s;\ns ::= A ;", "", "s t"),
        ("cup", "terminal Tree A;\nnon terminal $0\nprecedence left A;", "", "Tree"),
        ("cup", CUP + "s ::= A:a {:\n    $0\n  | B ;", "", "a RESULT"),
        ("cup", CUP + "s ::= A:a {:\n    f();\n    RE$0\n  | B ;", "RE", "a RESULT"),
        ("cup", CUP + "s ::= A:a {: if (a) { f(); } $0\n  | B ;", "", "a RESULT"),
        ("cup", CUP + "s ::= A:a {: RESULT = 1 /$0\n  | B ;", "", "a RESULT"),
        ("bison", BISON + RULES + "u: t { if (a) { f(); }\n    $0\n  | s ;", "", ""),
        ("rustlr", RUSTLR + "s --> A:a { if a { 1 } $0\nt --> B", "", "a"),
        ("rustlr", RUSTLR + "s ==> A:a {\n  $0", "", "a"),
        ("rustlr", RUSTLR + "s ==> A:a { a } |\n  $0", "", "s t A B _"),
        ("cup", "parser c$0\n" + CUP, "c", "code"),
        ("cup", "terminal Tree A;\nnon terminal $0\ns ::= A t ;", "", "Tree s t"),
        ("cup", CUP + "s ::= A:a {: a.$0 :} ;", "", ""),
        ("rustlr", RUSTLR + "s --> t<$0\nt --> B", "", "A B"),
        ("rustlr", "nonterminal s\nnonterminal t : $0\ns --> t", "", "s t"),
        ("rustlr", "nonterminal s\nnonterminal t Vec<@$0\ns --> t", "", "s t"),
        ("cup", "terminal Tree A;\nnon terminal List<$0\ns ::= A ;", "", "Tree"),
        ("bison", BISON + "%destructor { free($$0); } <n>\n" + RULES, "$", "$$"),
        ("bison", BISON + "%code { $$0 }\n" + RULES, "", ""),
        ("rustlr", RUSTLR + "lexname $0\ns --> A", "", "A B"),
        ("rustlr", RUSTLR + "lexname A $0\ns --> A", "", ""),
        ("rustlr", "nonterminal s i32\nnonterminal t $0\ns --> t", "", "i32"),
        ("rustlr", "terminals /\nnonterminal s\ns --> / $0", "", "s / _"),
        ("errok", MODAL + "%on $0" + MODAL_RULES, "", "main text"),
        ("errok", MODAL + "%on main $0" + MODAL_RULES, "", "A B"),
        ("errok", MODAL + "%on main A p$0" + MODAL_RULES, "p", "push pop switch skip A B"),
        ("errok", MODAL + "%on main A push t$0" + MODAL_RULES, "t", "main text"),
        ("errok", MODAL + "%on main A pop $0" + MODAL_RULES, "", ""),
        ("errok", MODAL + "%on text A push inner\n%mode i$0" + MODAL_RULES, "i", "inner"),
        ("errok", MODAL + "%mode inner $0" + MODAL_RULES, "", "main text A B"),
        ("errok", MODAL + "%use s[B] $0" + MODAL_RULES, "", "in s"),
        ("errok", MODAL + "%use s[B] in t$0" + MODAL_RULES, "t", "types"),
        ("errok", MODAL + "%bind type s[B] after $0" + MODAL_RULES, "", "in"),
        ("errok", '%delimited C "(" ")" nested $0' + MODAL_RULES, "", "fence over code"),
        ("errok", "%%\ns : t ;\n$0", "", "t s"),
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
        ("bison", "%%\ns: later ;\n$0", "", "later s %type", "%define error"),
        ("bison", "%%\ns: later\nla$0", "la", "later", "la"),
        ("cup", CUP + "$0", "", "t terminal precedence", "A %prec"),
        ("cup", CUP + "s ::= t ;\n$0", "", "t", "A terminal"),
        ("rustlr", "valterminal N $0\n" + RUSTLR, "", "alphanumeric i64 usize", "A s"),
        ("errok", "%outline $0\n%%\ns : ;", "", "function class", "s"),
        ("errok", "%%\ns : 'a' %$0 ;", "%", "%prec %message", "%token"),
        ("rustlr", RUSTLR + "s --> A\nle$0", "le", "left lexterminal s t", "A"),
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
    assert sorted(each.text for each in completion(document, cursor)[2]) == ["ID", "LE"]


@pytest.mark.parametrize("name", ["bison", "errok"])
def test_a_literal_replaces_the_quote_that_the_editor_closed(name):
    document, cursor, [span] = fixture(name, '%%\ns : "while" | «"wh$0"» ;')
    start, end, suggestions = completion(document, cursor)
    assert ((start, end), [each.text for each in suggestions]) == (span, ['"while"'])


def test_only_the_last_word_of_a_token_of_several_is_replaced():
    grammar = "%token TEXT /[a-z][^;]*/\n%%\ns : TEXT ';' ;"
    assert offered(grammar, "one\ntw$0;")[0] == "tw"


@pytest.mark.parametrize("typed", ["$", "$m", "$max-", "$max-w"])
def test_a_name_is_completed_from_any_of_its_characters(typed):
    grammar = r"""%token NAME /\$[a-z][a-z-]*/
        %bind variable line[new]
        %use line[old]
        %%
        file : line* ;
        line : "set" NAME[new] ';' | "say" NAME[old] ';' ;"""
    assert offered(grammar, f"set $max-width; say {typed}$0;") == (typed, ["$max-width"])


@pytest.mark.parametrize("text", ['let a "x $0 y"', "let a 1$0", "let a # a$0"])
def test_strings_numbers_and_comments_are_known_without_their_colours(text):
    grammar = r"""%token N /[a-z]+/ V /"[^"]*"|[0-9]+/ %skip /\s+/ /#.*/
    %bind variable d[N] %use s[N] %% s : (d | N | V)* ; d : "let" N ;"""
    assert offered(grammar, text)[1] == []
