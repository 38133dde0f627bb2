"""`panic` recovery, first on the slips of the Mini C compiler's error listing."""

import pytest

from errok_grammar.loading import load_bundled
from support.classic_runs import parser_for, run

LISTING = """int v[10] = {1, 2, ,3};
int x

void main()
{
    int i=0, j=1;

    if ((i==0) || (i==1))) i = 100;

    switch (i) {
        case 1: if (j==1) j=100;
    }

    i = i + j;

    DrawStr(10, 10, "i = ");
    println(i);
}

int f()
{
    return v[x]"""


def minic(text):
    return run(load_bundled("minic").parser, text, "panic")


def body(text):
    """What is kept of a function's body."""
    result = minic(f"void f() {{ {text} }}")
    assert result.parse.finished
    return result.kept.removeprefix("void f ( ) { ").removesuffix(" }")


def test_the_listing():
    result = minic(LISTING)
    assert [line.strip() for line in result.marked.splitlines() if "^" in line] == [
        "int v[10] = {1, 2, ^,3};",
        "^void main()",
        "if ((i==0) || (i==1))^) i = 100;",
        "return v[x]^",
    ]
    assert result.messages[:3] == [
        "`,` is not necessary",
        "`;` expected before `void`",
        "`)` is not necessary",
    ]
    assert not result.parse.finished


def test_the_listing_goes_on_if_a_semicolon_follows_the_panic():
    kept = minic(LISTING + "];\n    x = 1;\n    x = 2;\n}").kept
    assert kept.startswith("int v [ 10 ] = { 1 , 2 , [,] 3 } ; int x + void main ( ) {")
    assert kept.endswith("int f ( ) { [return v [ x ] ] ;] x = 1 ; x = 2 ; }")


@pytest.mark.parametrize(
    ("text", "kept"),
    [
        ("a = 1 b = 2;", "a = 1 + b = 2 ;"),
        ("g(a b);", "g ( a + b ) ;"),
        ("g(a));", "g ( a ) [)] ;"),
        ("a = 1: b = 2;", "a = 1 [:] + b = 2 ;"),
        ("g(). b = 2;", "g ( ) [.] + b = 2 ;"),
    ],
)
def test_declared_repairs(text, kept):
    assert body(text) == kept


def test_of_two_repairs_the_one_that_parses_further_wins():
    assert body("int a b, c;") == "int a + b , c ;"
    assert minic("void f() { int a b, c; }").messages == ["`,` expected before `b`"]


def test_panic_skips_to_a_semicolon_outside_brackets():
    assert body("a = * { b; (c; d); } e; f = 1;") == "[a = * { b ; ( c ; d ) ; } e ;] f = 1 ;"


def test_panic_does_not_look_at_the_offending_token():
    assert body("a = ; b = 1; c = 2;") == "[a = ; b = 1 ;] c = 2 ;"


def test_panic_pops_to_the_list_of_statements_and_not_into_an_if():
    assert body("a = 1; if (a) b = * 2; c = 3;") == "a = 1 ; [if ( a ) b = * 2 ;] c = 3 ;"


def test_panic_stays_in_the_innermost_block():
    assert body("while (a) { b = * 2; } c = 3;") == "while ( a ) { [b = * 2 ;] } c = 3 ;"


def test_without_resume_a_statement_is_what_ends_in_the_resync_token():
    parser = parser_for("%resync ';'\n%%\nall: one* ;\none: 'a' 'b' ';' | '{' one* '}' ;")
    assert run(parser, "{ a b ; a a ; } a b ;", "panic").kept == "{ a b ; [a a ;] } a b ;"


def test_without_a_resync_token_it_gives_up_and_says_why():
    parse = run(parser_for("%%\nall: 'a' ';' ;"), "a a ;", "panic").parse
    assert not parse.finished
    assert "%resync" in parse.diagnostics[0].notes[0]
