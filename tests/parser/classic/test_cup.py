"""`cup` recovery, first on the example and the exercise of "Error Recovery in CUP"."""

import pytest

from errok_parser.recovery.classic import tables_for
from support.classic_runs import fixture, parser_for, run

PROGRAM = "int a b = { c, d, e }, f, g\nint h, i;\nint j = { k;\nint l = { m, n }, o;\n"

# In the chapter's numbering. `X>n` leads to state n, and `=n` reduces by rule n on what follows.
TABLE = """
 0  Program>1 DeclList>2 =2 $end error IDENT
 1  $end>26
 2  Decl>6 Type>3 error>4 IDENT>5 =1 $end
 3  DeclrList>11 Declr>10 error>8 IDENT>9
 4  SEMICOLON>7
 5  =6 error IDENT
 6  =3 $end error IDENT
 7  =5 $end error IDENT
 8  =11 SEMICOLON COMMA
 9  ASSIGN>15 =10 SEMICOLON COMMA
10  =7 SEMICOLON COMMA
11  SEMICOLON>13 COMMA>12
12  Declr>14 error>8 IDENT>9
13  =4 $end error IDENT
14  =8 SEMICOLON COMMA
15  Expr>17 LEFTBRACE>16 IDENT>18
16  Expr>21 ExprList>19 error>20 LEFTBRACE>16 IDENT>18
17  =9 SEMICOLON COMMA
18  =14 RIGHTBRACE SEMICOLON COMMA
19  RIGHTBRACE>25
20  RIGHTBRACE>24
21  COMMA>22 =15 RIGHTBRACE
22  Expr>21 ExprList>23 LEFTBRACE>16 IDENT>18
23  =16 RIGHTBRACE
24  =13 RIGHTBRACE SEMICOLON COMMA
25  =12 RIGHTBRACE SEMICOLON COMMA
26
"""


def test_the_table_has_the_same_27_states():
    definition = fixture("declarations.cup").definition
    tables = tables_for(definition, default_reductions=False)
    names = ["$end", *definition.rules.names[1:]]
    theirs = []
    for line in TABLE.strip().splitlines():
        moves, _, reduction = line.partition("=")
        rule, *terminals = reduction.split() or [0]
        row = {name: int(to) for name, to in (move.split(">") for move in moves.split()[1:])}
        theirs.append(row | dict.fromkeys(terminals, -int(rule)))

    renumbered, found = {0: 0}, [0]
    for state in found:
        ours = {names[s]: to for s, to in (tables.actions[state] | tables.gotos[state]).items()}
        for name, to in ours.items():
            if to > 0 and to not in renumbered:
                renumbered[to] = theirs[renumbered[state]][name]
                found.append(to)
        row = {name: renumbered[to] if to > 0 else to for name, to in ours.items()}
        assert row == theirs[renumbered[state]]
        assert not tables.defaults[state] or state == tables.final
    assert sorted(renumbered.values()) == list(range(len(tables.actions))) == list(range(27))


@pytest.mark.parametrize("sync", [1, 3])
def test_the_four_errors(sync):
    result = run(fixture("declarations.errok"), PROGRAM, "cup", sync)
    assert result.marked.splitlines() == [
        "int a ^b = { c, d, e ^}, f, g",
        "^int h, i;",
        "int j = { k^;",
        "int l = { m, n }, o;",
    ]
    assert result.kept == (
        "int [a b = { c] , d , [e }] , f , [g int h] , i ; int j = { [k ; int l = { m , n] } , o ;"
    )
    assert result.parse.finished


def test_the_steps_of_the_last_error():
    actions = run(fixture("declarations.errok"), "int j = { k; l }, o;", "cup", 1).actions
    start = actions.index("syntax error") - 1
    assert actions[start : start + 9] == [
        *("reduce Expr: IDENT", "syntax error", "pop Expr", "shift error"),
        *("discard SEMICOLON", "discard IDENT", "parsing ahead succeeds"),
        *("shift", "reduce Expr: LEFTBRACE error RIGHTBRACE"),
    ]


def test_the_exercise():
    text = "int a = { b, c, d e, f, g };"
    before = run(fixture("declarations.errok"), text, "cup")
    old = "| LEFTBRACE error RIGHTBRACE | IDENT ;\nExprList  ::= Expr"
    new = "| IDENT ;\nExprList ::= error | Expr"
    after = run(fixture("declarations.errok", old, new), text, "cup")
    assert before.marked == after.marked == "int a = { b, c, d ^e, f, g };"
    assert before.kept == "int a = { [b , c , d e , f , g] } ;"
    assert after.kept == "int a = { b , c , [d e , f , g] } ;"


def test_a_brace_that_is_never_closed_eats_the_rest():
    result = run(fixture("declarations.errok"), "int j = { k;\nint l;\n", "cup")
    assert (result.marked, result.parse.finished) == ("int j = { k^;\nint l;\n", False)


def test_a_larger_sync_size_discards_more_and_reports_less():
    parser, text = fixture("declarations.errok"), "int a b, c d, e;"
    assert run(parser, text, "cup", 1).marked == "int a ^b, c ^d, e;"
    result = run(parser, text, "cup", 3)
    assert (result.marked, result.kept) == ("int a ^b, c d, e;", "int [a b , c d] , e ;")


def test_the_end_of_the_input_may_come_before_sync_tokens():
    assert run(fixture("declarations.errok"), "int a b;", "cup", 10**9).kept == "int [a b] ;"


def test_without_default_reductions_a_finished_statement_is_popped():
    parser = parser_for("%%\nlist: %empty | list 'a' ';' | list error ';' ;")
    assert run(parser, "a ; ? ;", "cup").kept == "[a ; ?] ;"
    assert run(parser, "a ; ? ;", "bison").kept == "a ; [?] ;"
