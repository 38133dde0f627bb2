# ruff: noqa: E501 (a case is easier to read unbroken)
import re
import subprocess

import pytest

from errok.changes import applied
from errok.features.rename import RenameError, rename
from support.features import clean_and_broken, fixture
from support.outside_programs import require

RUSTLR = "terminals A\nnonterminal s\ntopsym s\n"
MODES = "%token A /a/\n%mode m 'b'\n%on main A push m\n%%\ns : A 'b' ;"


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("toy", "fn f(«a») { «$0a».a; do { let a = «a»; a; } }"),
        ("toy", "type «T»; let T = 1; T as «T$0»;"),
        (
            "bison",
            "%type <v> «t»\n%start «t»\n%%\n«t»: 'a' { $«t» = 1; } ;\ns: «$0t» { @«t»; $1; t; } ;",
        ),
        ("bison", '%token «P» "+"\n%left «P»\n%%\ns: "+" «P$0» %prec «P» { $[«P»]; } ;'),
        ("bison", "%%\ns: 'a'[«x»] { $«x$0».x; $1; } | 'b'[x] { $x; } ;"),
        ("bison", "%%\ns[«$0out»]: 'a' { $«out» = 1; } | 'b' { $«out» = $$; } ;"),
        ("cup", "terminal A; non terminal «s»;\nstart with «s»;\n«s» ::= A «$0s»:s {: s :} | ;"),
        ("cup", "terminal A; non terminal s;\ns ::= A:«$0x» {: f(«x», «x»left, y.x); :} ;"),
        ("cup", "terminal A; non terminal s;\ns ::= A:«$0x» {: x(«x»); x («x»); :} ;"),
        ("rustlr", RUSTLR + "s --> A:«$0x» { S{x: «x», y: f(1, «x», x::y), z: x!(«x»)} }"),
        ("rustlr", RUSTLR + "s --> A:«$0x» { if y == None { «x» } else { «x» } }"),
        ("rustlr", RUSTLR + 's --> A:«$0x» { f("{x}", format!("{«x»} {«x»:?} {{x}} x")) }'),
        ("rustlr", RUSTLR + "s --> A:(«x»,y) { «$0x» + y } | A:x { x }"),
        ("rustlr", RUSTLR + "s --> A:v@Seq(mut «$0x», _)@ { «x».push(v) }"),
        ("rustlr", "terminals A\nnonterminal «s» i32\ntopsym «s»\n«s» --> A «$0s»?:v | A"),
        (
            "rustlr",
            "terminals A\nnonterminal «s»\nnonterminal t : «$0s»\nnonterminal u Vec<@«s»>\ntopsym t\nt --> A",
        ),
        (
            "errok",
            "%mode «s» 'b'\n%mode t «s»\n%on main 'a' push «$0s»\n%on «s» 'b' switch t\n%%\ns : 'a' 'b' ;",
        ),
        ("errok", "%mode s 'b'\n%mode t s\n%on main 'a' push t\n%%\n«$0s» : 'a' 'b' ;"),
        ("errok", "%bind type s['a'] after in «s»\n%use s['b'] in «s$0»\n%%\ns : 'a' 'b' ;"),
        ("errok", "%left «LOW»\n%%\ns : 'a' (%prec «$0LOW» | 'b') ;"),
        ("errok", '%predefined "in" in «s»\n%use s[A] in «s$0»\n%token A\n%%\ns : A ;'),
        ("errok", "%scope «t»\n%use s[«t»]\n%%\ns : ('a' | «$0t»)+ ;\n«t» : 'b' ;"),
        (
            "errok",
            "%outline function s[«name»]\n%%\ns : 'a'[«$0name»] | 'b'[«name»] t ;\nt : 'c'[name] ;",
        ),
    ],
)
def test_every_mention_is_renamed(name, text):
    for document, cursor, ranges in clean_and_broken(name, text):
        assert rename(document, cursor, "fresh") == {None: [(*span, "fresh") for span in ranges]}


@pytest.mark.parametrize("rule", ["s --> A:$0x { S { y, x } }", "s --> A:x { S { y, $0x } }"])
def test_a_field_of_a_rust_struct_keeps_its_name(rule):
    document, cursor, _ = fixture("rustlr", RUSTLR + rule)
    renamed = applied(document.text, rename(document, cursor, "z")[None])
    assert renamed == RUSTLR + "s --> A:z { S { y, x: z } }"


def test_a_name_with_a_dash_gets_brackets_in_actions():
    document, cursor, _ = fixture("bison", "%%\ns: $0t { $t; $[t]; } ;\nt: ;")
    renamed = applied(document.text, rename(document, cursor, "a-b")[None])
    assert renamed == "%%\ns: a-b { $[a-b]; $[a-b]; } ;\na-b: ;"


@pytest.mark.parametrize(
    ("name", "text", "new", "reason"),
    [
        ("toy", "let $0a = 1;", "fn", "is a keyword"),
        ("toy", "let $0a = 1;", "b c", "not a valid name"),
        ("toy", "let $0a = 1;", "", "not a valid name"),
        ("toy", "let $0a = 1; let b = 2;", "b", "already defined"),
        ("toy", "let $0a = 1; fn f(b) { a; }", "b", "confused"),
        ("toy", "let b = 1; fn f($0a) { b; }", "b", "confused"),
        ("toy", "$0print(1);", "say", "is predefined"),
        ("toy", "1 as $0print;", "say", "not defined in this file"),
        ("toy", "let a = $01;", "b", "no name"),
        ("bison", "%%\n$0s: 'a' ;", "2nd", "not a valid name"),
        ("bison", "%token T\n%%\n$0s: T ;", "T", "already a token"),
        ("bison", "%%\n$0s: t ;\nt: ;", "t", "already a rule"),
        ("bison", "%%\n$0s: missing ;", "missing", "already in use"),
        ("bison", "%%\n$0s: 'a' ;", "error", "built in"),
        ("bison", "%%\ns: $0error ;", "oops", "built in"),
        ("bison", '%token P "+"\n%%\ns: "$0+" ;', "Q", "a token's text"),
        ("bison", "%%\ns: 'a' { $1$0; } ;", "x", "position"),
        ("bison", "%%\ns: $0t 'a'[x] { $x; } ;\nt: ;", "x", "ambiguous"),
        ("cup", "terminal A; non terminal s;\n$0s ::= A ;", "terminal", "is a keyword"),
        ("cup", "terminal A; non terminal s;\ns ::= A:$0x {: f(x, y); :} ;", "y", "confused"),
        ("bison", "%token $0A\n%%\ns: A ;", "YYEOF", "built in"),
        ("cup", "terminal $0A; non terminal s;\ns ::= A ;", "int", "a keyword of Java"),
        ("rustlr", "terminals A\nnonterminal s\ntopsym s\ns --> A:$0x", "fn", "a keyword of Rust"),
        ("rustlr", "terminals +\nnonterminal s\ntopsym s\ns --> $0+", "PLUS", "a token's text"),
        ("errok", MODES.replace("on main", "on $0main"), "top", "built in"),
        ("errok", MODES.replace("mode m", "mode $0m"), "main", "already a mode"),
        ("errok", MODES.replace("mode m", "mode $0m"), "A", "a token"),
        ("errok", MODES.replace("token A", "token $0A"), "m", "already a mode"),
        (
            "errok",
            "%bind type s['a'] in $0t\n%bind type s['b'] in u\n%%\ns : 'a' 'b' ;",
            "u",
            "already",
        ),
        ("errok", "%%\ns : 'a'[$0x] 'b'[y] ;", "y", "already a label"),
        ("cup", "terminal A; non terminal s;\ns ::= A:$0x A:y ;", "y", "already a label"),
        ("rustlr", RUSTLR + "s --> A:$0x A:(y,z) { x }", "y", "already a label"),
        ("bison", "%%\ns: 'a'[$0x] 'b'[y] ;", "y", "already a label"),
    ],
)
def test_a_refusal_gives_its_reason(name, text, new, reason):
    for document, cursor, _ in clean_and_broken(name, text):
        with pytest.raises(RenameError, match=reason):
            rename(document, cursor, new)


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("toy", 'let $0a = 1; let b = 1;\nprint("x + a + "y");\n'),
        ("toy", 'let $0a = 1; let b = 1;\nprint(the a is");\n'),
        ("errok", '%% $0a : b ; b : \'x\'\n  | "do a "end" ;\n'),
        ("bison", "%% $0a : b ; b : 'x'\n  | {' a '}' ;\n"),
    ],
)
def test_a_name_near_a_lost_quote_is_refused_and_no_other(name, text):
    document, cursor, _ = fixture(name, text, True)
    with pytest.raises(RenameError, match="the string on line 2"):
        rename(document, cursor, "fresh")
    assert rename(document, document.text.index(" b ") + 1, "fresh")


def test_a_rename_crosses_an_import_both_ways(tmp_path):
    base, top = tmp_path / "base.y", tmp_path / "top.errok"
    base.write_text("%%\nsum: 'a' | sum 'a' ;\n")
    importer, at_use, _ = fixture("errok", '%import "base.y"\n%scope $0sum\n', path=top)
    imported = fixture("bison", base.read_text(), path=base).document
    in_base, in_top = [(3, 6, "total"), (14, 17, "total")], [(at_use, at_use + 3, "total")]
    assert rename(importer, at_use, "total") == {None: in_top, str(base): in_base}
    assert rename(imported, 3, "total", [importer]) == {None: in_base, str(top): in_top}


def test_a_label_that_a_role_names_is_renamed_in_both_files(tmp_path):
    base, top = tmp_path / "base.y", tmp_path / "top.errok"
    marked = "%%\ns: 'a'[«x»] { $«$0x»; } | 'b'[«x»] t ;\nt: 'c'[x] ;\n"
    imported, in_action, spans = fixture("bison", marked, path=base)
    base.write_text(imported.text)
    importer, in_role, _ = fixture("errok", '%import "base.y"\n%outline key s[$0x]\n', path=top)
    in_base, in_top = [(*span, "key") for span in spans], [(in_role, in_role + 1, "key")]
    assert rename(importer, in_role, "key") == {None: in_top, str(base): in_base}
    assert rename(imported, in_action, "key", [importer]) == {None: in_base, str(top): in_top}


def test_bison_builds_the_same_states_after_a_rename(tmp_path):
    text = """%union { int n; }
%token <n> NUM
%type <n> exp sum
%left '+'
%%
sum: $0exp { $sum = $exp; } ;
exp[r]: exp[a] '+' exp[b] { $r = $a + $b; } | '(' exp ')' { $$ = $2; } | NUM ;
"""
    document, cursor, _ = fixture("bison", text)
    reports = []
    for grammar in (document.text, applied(document.text, rename(document, cursor, "e.1")[None])):
        (tmp_path / "g.y").write_text(grammar)
        subprocess.run([require("bison"), "-v", "-Werror", "g.y"], cwd=tmp_path, check=True)
        reports.append((tmp_path / "g.output").read_text())
    assert re.sub(r"\bexp\b", "e.1", reports[0]) == reports[1] != reports[0]
