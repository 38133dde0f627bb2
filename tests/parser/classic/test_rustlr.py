"""`rustlr` recovery, first on the example of rustlr's tutorial."""

from support.classic_runs import fixture, parser_for, run

SAMPLE = "cout << x; cout << y x; cout z; cout << y << z ;"
MARKED = "cout << x; cout << y ^x; cout ^z; cout << y << z ;"


def rustlr(parser, text):
    return run(parser, text, "rustlr")


def test_the_sample_with_an_error_symbol():
    result = rustlr(fixture("output.grammar"), SAMPLE)
    assert (result.marked, result.parse.finished) == (MARKED, True)
    assert result.kept == "cout << x ; [cout << y x] ; [cout z] ; cout << y << z ;"


def test_the_sample_with_a_resync_token():
    result = rustlr(fixture("output.grammar", "errsym ERROR", "resync ;"), SAMPLE)
    assert (result.marked, result.parse.finished) == (MARKED, True)
    assert result.kept == "cout << x ; [cout << y x ; cout z ;] cout << y << z ;"


def test_the_sample_with_plain_skipping():
    result = rustlr(fixture("output.grammar", "errsym ERROR", ""), SAMPLE)
    assert (result.marked, result.parse.finished) == (MARKED, True)
    assert result.kept == "cout << x ; cout << y [x] ; cout [z ; cout] << y << z ;"


def test_it_reduces_on_the_error_symbol_where_cup_pops():
    text = "cout << x; z;"
    assert rustlr(fixture("output.grammar"), text).kept == "cout << x ; [z] ;"
    assert run(fixture("output.grammar"), text, "cup").kept == "[cout << x ; z] ;"


def test_the_error_symbol_comes_before_the_resync_token():
    parser = fixture("output.grammar", "errsym ERROR", "errsym ERROR\nresync ;")
    assert rustlr(parser, "cout << ( x y ; ) ;").kept == "cout << ( [x y ;] ) ;"


def test_there_is_no_quiet_period():
    assert rustlr(fixture("output.grammar"), "x; y; z;").marked == "^x; ^y; ^z;"


def test_skipping_to_the_end_gives_up_even_after_a_whole_program():
    result = rustlr(fixture("output.grammar", "errsym ERROR", ""), "cout << x; z")
    assert (result.marked, result.parse.finished) == ("cout << x; ^z", False)


def test_the_wildcard_takes_any_token_that_has_no_action():
    parser = parser_for("terminals a b c\nnonterminal S\ntopsym S\nS --> a _* b\n", "rustlr")
    result = rustlr(parser, "a c ? a b")
    assert (result.messages, result.parse.finished) == ([], True)


def test_a_loop_is_stopped():
    # The state after `error` is shared, so it reduces on a token that only the other use can take.
    parser = parser_for("%%\ns: 'a' e 'x' | 'b' e 'y' ;\ne: 'c' | error ;")
    result = rustlr(parser, "a y")
    assert [d.code for d in result.parse.diagnostics] == ["syntax", "recovery-loop"]
    assert "`e: error`" in result.messages[-1]


def test_reductions_on_the_error_symbol_are_not_taken_for_a_loop():
    # `top: top one` is reduced twice at the end: once on `ERR`, and once on the end itself.
    parser = parser_for(
        "terminals a e d ERR\nnonterminals top one pre\ntopsym top\nerrsym ERR\n"
        "top --> | top one\none --> a | pre ERR | pre d pre\npre --> e one | a pre d |\n",
        "rustlr",
    )
    result = rustlr(parser, "a e")
    assert result.parse.finished
    assert result.actions.count("reduce top: top one") == 2
