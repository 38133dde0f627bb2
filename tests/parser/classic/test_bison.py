"""`bison` recovery, first on the examples of Robert Heckendorn's notes on the error token."""

from support.classic_runs import fixture, parser_for, run
from support.grammars import compiled

NO_YYERROK = ("{ yyerrok; }", "")


def bison(parser, text):
    return run(parser, text, "bison")


def rules(text):
    return parser_for(f"%token A B C\n{text}", "bison")


def test_the_statement_grammar_has_eleven_states():
    assert len(fixture("statements.y").tables.actions) == 11


def test_it_reduces_by_default_then_pops_and_discards():
    result = bison(fixture("statements.y"), "zz zz yy zz zz ;")
    assert (result.marked, result.kept) == ("zz zz ^yy zz zz ;", "[zz zz yy zz zz] ;")
    assert result.actions == [
        *("shift", "shift", "reduce stmt: ZZ", "reduce stmt: ZZ stmt"),
        *("syntax error", "pop stmt", "shift error"),
        *("discard YY", "pop error", "shift error"),
        *("discard ZZ", "pop error", "shift error") * 2,
        *("shift", "reduce slist: error ';'", "yyerrok: errors are reported again", "accept"),
    ]
    assert result.parse.finished


def test_yyerrok_changes_what_is_reported_and_not_what_is_parsed():
    text = "zz ;" + " yy ;" * 6
    with_call = bison(fixture("statements.y"), text)
    without = bison(fixture("statements.y", *NO_YYERROK), text)
    assert with_call.marked == "zz ;" + " ^yy ;" * 6
    assert without.marked == "zz ; ^yy ;" + " yy ;" * 5
    for result in (with_call, without):
        assert result.actions.count("reduce slist: error ';'") == 6
        assert result.kept == "[zz ; yy ; yy ; yy ; yy ; yy ; yy] ;"


def test_an_error_rule_in_parentheses_swallows_good_statements():
    result = bison(fixture("groups.y"), "zz ; ( zz ) ; ( zz ; zz ; zz ; zz ); zz ;")
    assert result.marked == "zz ; ( zz ) ; ( zz ^; zz ; zz ; zz ); zz ;"
    assert result.kept == "zz ; ( zz ) ; ( [zz ; zz ; zz ; zz] ) ; zz ;"
    assert result.parse.finished


def test_it_aborts_where_no_error_rule_applies():
    result = bison(fixture("groups.y"), "zz ); zz ;")
    assert (result.marked, result.kept) == ("zz ^); zz ;", "[zz ) ; zz ;]")
    assert not result.parse.finished
    assert "no state on the stack shifts `error`" in result.parse.diagnostics[0].notes[0]


def test_an_error_rule_without_a_closing_token():
    assert bison(fixture("sequence.y"), "yy zz yy").marked == "^yy zz ^yy"
    result = bison(fixture("sequence.y", *NO_YYERROK), "yy zz yy")
    assert (result.marked, result.kept) == ("^yy zz yy", "[] [yy] zz [] [yy]")
    assert result.parse.finished


def test_the_inner_error_rule_wins_over_the_outer():
    parser = fixture("groups.y", "| stmt ';' ;", "| stmt ';' | error ';' ;")
    result = bison(parser, "zz ; ( zz ; zz ; ) ; zz ); zz ;")
    assert result.marked == "zz ; ( zz ^; zz ; ) ; zz ^); zz ;"
    assert [action for action in result.actions if "reduce" in action and "error" in action] == [
        "reduce stmt: '(' error ')'",
        "reduce slist: error ';'",
    ]
    assert result.kept == "[zz ; ( zz ; zz ; ) ; zz )] ; zz ;"
    assert result.parse.finished


def test_an_endless_loop_stops_and_names_its_rule():
    result = bison(fixture("endless.y"), "yy")
    syntax, loop = result.parse.diagnostics
    assert (syntax.code, loop.code, loop.start, loop.end) == ("syntax", "recovery-loop", 0, 2)
    assert "`stmt: error`" in loop.message
    assert "yyerrok" in loop.notes[0]
    assert not result.parse.finished


def test_without_yyerrok_it_moves_on_but_misses_the_next_error():
    result = bison(fixture("endless.y", *NO_YYERROK), "yy ; yy ;")
    assert (result.marked, result.kept) == ("^yy ; yy ;", "[yy] ; [yy] ;")


def test_yyerrok_after_the_semicolon_is_the_cure():
    parser = fixture(
        "endless.y",
        "';' ;\nstmt  : ZZ | error { yyerrok; }",
        "';' { yyerrok; } ;\nstmt  : ZZ | error",
    )
    result = bison(parser, "yy ; yy ;")
    assert (result.marked, result.parse.finished) == ("^yy ; ^yy ;", True)


def test_errors_are_reported_again_after_exactly_three_tokens():
    parser = rules("%%\nlist: %empty | list A ';' | list error ';' ;")
    assert bison(parser, "b ; a b ;").marked == "^b ; a b ;"
    assert bison(parser, "b ; a ; b ;").marked == "^b ; a ; ^b ;"


def test_yyclearin_drops_the_offending_token():
    parser = rules("%%\nlist: %empty | list A B | list error { yyerrok; yyclearin; } ;")
    result = bison(parser, "a a a b c")
    assert (result.marked, result.kept) == ("a ^a a b ^c", "[a] [a] a b [] [c]")


def test_yyclearin_drops_nothing_if_no_token_was_read():
    parser = rules("%%\nlist: %empty | list A | list error ';' { yyclearin; } ;")
    assert bison(parser, "b ; a").kept == "[b] ; a"


def test_yyclearin_that_finds_a_token_only_the_second_time_is_no_loop():
    parser = rules("%%\nall: error rest ;\nrest: %empty | rest error { yyerrok; yyclearin; } ;")
    result = bison(parser, "a b")
    assert (result.marked, result.parse.finished) == ("^a ^b", True)


def test_yyerrok_in_the_middle_of_a_rule_loops():
    result = bison(rules("%%\nlist: %empty | list A | list error { yyerrok; } ';' ;"), "b ;")
    assert result.parse.diagnostics[-1].code == "recovery-loop"


def test_a_loop_whose_stack_grows_is_stopped_too():
    result = bison(rules("%%\nlist: A | bad list ;\nbad: error { yyerrok; } ;"), "b")
    assert "`bad: error`" in result.messages[-1]


def test_an_errok_grammar_declares_the_calls():
    grammar = "%%\nlist: %empty | list 'a' | list error ';' {} ;"
    assert bison(parser_for(grammar.format("")), "? ; ? ;").marked == "^? ; ? ;"
    assert bison(parser_for(grammar.format("%yyerrok")), "? ; ? ;").marked == "^? ; ^? ;"


def test_a_default_reduction_does_not_hide_a_nonassociative_operator():
    assert bison(rules("%nonassoc '<'\n%%\ne: A | e '<' e ;"), "a < a < a").marked == "a < a ^< a"


def test_the_message_lists_what_default_reductions_would_hide():
    assert bison(fixture("statements.y"), "zz yy ;").messages == [
        "unexpected `yy`, expected `ZZ` or `;`"
    ]


def test_the_settings_of_an_imported_grammar_hold():
    grammar = "%%\nlist: %empty | list 'a' ';' | list error ';' ;"
    for settings, kept in [
        ("", "a ; [?] ;"),
        ("%define lr.default-reduction accepting", "[a ; ?] ;"),
    ]:
        language = compiled('%import "g.y"', others={"g.y": f"{settings}\n{grammar}"})
        assert bison(language.parser, "a ; ? ;").kept == kept
