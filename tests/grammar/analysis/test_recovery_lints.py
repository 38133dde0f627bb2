import subprocess

import pytest

from errok_parser.recovery.classic import parse_classic
from support.grammars import compiled, findings, fixed, marked
from support.outside_programs import require

LIST = "list: list stmt ';' | stmt ';'"
COVERED = f"{LIST} | error ';' {{ yyerrok; }}"
NESTED = "stmt: 'z' | '(' stmt ')' | '(' error ')'"


def codes_of(text, dialect="bison"):
    return sorted(d.code for d in findings(text, dialect) if d.code.startswith("recovery-"))


def example_of(finding):
    return finding.notes[0].split("`")[1]


@pytest.mark.parametrize(
    ("rules", "codes"),
    [
        (f"{LIST}; stmt: 'z' | error {{ yyerrok; }}", ["loop"]),
        (f"{LIST}; stmt: 'z' | error {{ yyerrok; }} '!'", ["loop"]),
        (f"{LIST}; stmt: 'z' | bad {{ yyerrok; }}; bad: error", ["loop"]),
        (f"{LIST}; stmt: 'z' | error {{ yyerrok; yyclearin; }}", []),
        (f"{LIST}; stmt: 'z' | error {{ yyerrok; YYABORT; }}", []),
        (f"{LIST}; stmt: 'z' | error {{ /* no yyerrok here */ }}", []),
        (f"{LIST}; stmt: 'z' | error {{ yyerrok; /* return */ say(\"exit\", yychar); }}", ["loop"]),
        (f"{LIST}; stmt: 'z' | error {{ if (yychar == ';') yyerrok; }}", []),
        (f"{COVERED}; stmt: 'z' | 'i' '(' 'z' ')' stmt | 'i' '(' error ')' stmt", ["swallows"]),
        (f"{COVERED}; stmt: 'z' | 'i' 'z' 't' stmt | 'i' error 't' stmt", ["swallows"]),
        (f"{COVERED}; stmt: 'z' | '(' stmt shut | '(' error shut; shut: ')'", ["swallows"]),
        (f"{COVERED}; stmt: 'z' | '(' stmt ')' | '(' error {{ f(); }} ')'", ["swallows"]),
        (f"{COVERED}; stmt: 'f' '(' all ')'; all: 'z' | all ',' 'z' | error", ["swallows"]),
        (f"{LIST}; stmt: 'z' | error | 'f' '(' stmt ')' stmt", []),
        ("s: '{' l '}' | '{' error '}' | error; l: 'z' ';' | l 'z' ';'", ["swallows"]),
        ("s: %empty | s 'p' stmt | s error; " + NESTED, ["swallows"]),
        ("s: 'b' l 'e' | error; l: %empty | l stmt '.' | l error '.'; " + NESTED, ["swallows"]),
        ("s: %empty | s t; t: 'z' ';' | '{' s '}' | error ';' | error '}'", []),
        ("s: %empty | s t; t: 'l' 'z' | 'p' 'z' | 'p' error", ["gap"]),
        (f"s: 'p' 'z' ';' list; {COVERED}; stmt: 'z'", ["gap"]),
        ("e: 'z' | '-' e | '(' e ')' | '(' error ')'", []),
        ("s: 'p' l; l: %empty | l 'z' ';' | l error ';'", []),
        ("seq: %empty | seq 'z' { yyerrok; } | seq error", []),
        (f"{COVERED}; stmt: 'z' | '(' stmt ')'", []),
        (f"{COVERED}; {NESTED}", ["swallows"]),
        (f"{LIST}; {NESTED}", ["gap", "swallows"]),
        (f"{LIST}; stmt: 'z' | '(' stmt ')'", []),
        ("s: stmt | s ';' stmt | error; " + NESTED, ["swallows"]),
        ("s: %empty | s line; line: 'z' '\\n' | error '\\n' { yyerrok; }", []),
        ("s: %empty | s t; t: 'z' ';' | '{' s '}' | error ';' | '{' s error '}'", []),
        ("e: e '+' t | t; t: 'z' | '(' e ')' | '(' error ')'", ["gap"]),
        ("s: heads '%' list; heads: %empty | heads 'h' ';'; " + COVERED + "; stmt: 'z'", ["gap"]),
    ],
)
def test_bison_pitfalls(rules, codes):
    assert codes_of(f"%%\n{rules};") == [f"recovery-{code}" for code in codes]


def test_each_dialect_is_tried_under_its_own_recovery():
    assert codes_of(f"%%\n{LIST}; {NESTED};", "errok") == []
    assert codes_of(f"%%\n{LIST}; stmt: 'z' | error %yyerrok;", "errok") == ["recovery-loop"]
    cup = """terminal Z, LP, RP, SEMI; non terminal list, stmt;
        list ::= list stmt SEMI | stmt SEMI; stmt ::= Z | LP stmt RP | LP error RP;"""
    assert codes_of(cup, "cup") == ["recovery-gap", "recovery-swallows"]
    late = """terminal P, Z, SEMI; non terminal s, l;
        s ::= P l; l ::= | l Z SEMI | l error SEMI;"""
    assert codes_of(late, "cup") == []
    rustlr = """terminals z ( ) ; ERR\nnonterminals L S\ntopsym L\nerrsym ERR
L --> L S ; | S ;\nS --> z | ( S ) | ( ERR )\n"""
    assert codes_of(rustlr, "rustlr") == ["recovery-swallows"]


def test_exponentially_many_empty_reductions_end_the_search():
    doubling = "".join(f"a{n}: a{n + 1} a{n + 1};" for n in range(60))
    assert codes_of(f"%%\ns: a0 error {{ yyerrok; }} 'x'; {doubling} a60: %empty;") == []


def test_the_fix_closes_the_gap():
    for rules in (LIST, "list: %empty | list stmt ';' { run(); }"):
        text = f"%%\n{rules};\n{NESTED};"
        (gap,) = findings(text, codes=["recovery-gap"])
        assert marked(text, gap) == "list"
        assert [d.code for d in findings(fixed(text, gap.fixes[0]))] == ["recovery-swallows"]


@pytest.mark.parametrize(
    ("name", "text", "example"),
    [
        ("g.y", "%%\ns: %empty | s '?' | s error { yyerrok; };", "@"),
        ("g.y", """%token IF "if"\n%%\ns: IF '\\n' error { yyerrok; } '.';""", "if \\n if"),
        (
            "g.errok",
            "%skip C /#.*/\n%skip / /\n%token N /[0-9]+/\n%%\ns: N b ';'; b: error %yyerrok;",
            "0 0",
        ),
    ],
)
def test_the_example_is_text_that_the_grammar_reads(name, text, example):
    (found,) = findings(text, "bison" if name == "g.y" else "errok", ["recovery-loop"])
    assert example_of(found) == example
    parse = parse_classic(compiled(text, name).parser, example.replace("\\n", "\n"), "bison")
    assert [each.code for each in parse.diagnostics] == ["syntax", "recovery-loop"]


# Prints `e` for an error and `s` for a statement, and stops a parser that spins.
HOST = """%{
#include <stdio.h>
#include <stdlib.h>
static int errors;
static int yylex(void) { int c = getchar(); return c == EOF ? 0 : c; }
static void yyerror(const char *message) { putchar('e'); if (++errors == 50) exit(9); }
%}
%%
RULES;
%%
int main(void) { return yyparse(); }
"""
COUNTED = "list: list stmt ';' { putchar('s'); } | stmt ';' { putchar('s'); }"


@pytest.mark.parametrize(
    ("code", "rules", "status", "output"),
    [
        ("recovery-loop", f"{COUNTED}; stmt: 'z' | error {{ yyerrok; }}", 9, "e" * 50),
        ("recovery-swallows", f"{COUNTED} | error ';'; {NESTED}", 1, "e"),
        ("recovery-gap", f"{COUNTED}; {NESTED}", 1, "e"),
    ],
)
def test_the_example_shows_the_pitfall_in_bisons_own_parser(code, rules, status, output, tmp_path):
    text = HOST.replace("RULES", rules)
    (found,) = findings(text, codes=[code])
    example = example_of(found).replace(" ", "")
    (tmp_path / "g.y").write_text(text)
    subprocess.run([require("bison"), "-o", "g.c", "g.y"], cwd=tmp_path, check=True)
    subprocess.run([require("gcc"), "-o", "g", "g.c"], cwd=tmp_path, check=True)
    done = subprocess.run([tmp_path / "g"], input=example, capture_output=True, text=True)
    assert (done.returncode, done.stdout) == (status, output)
