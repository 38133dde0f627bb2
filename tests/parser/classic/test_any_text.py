"""What holds of every classic strategy, whatever the text."""

from random import Random

import pytest

from errok_grammar.loading import load_bundled
from errok_parser.lists import is_repetition
from errok_parser.recovery import classic
from errok_parser.recovery.classic import STRATEGIES, strategy
from errok_parser.recovery.classic.replay import Replayer
from errok_parser.rules import ERROR
from errok_parser.tree import Node, Token
from errok_parser.walk import children_of, text_of
from support.classic_runs import fixture, parser_for, run

pytestmark = pytest.mark.parametrize("recovery", STRATEGIES)

SAMPLES = {
    "minic": "int v [ ] = { 1 , 2 } ; /* c */ void f ( int a , int b ) { if ( a ) g ( a , 1 ) ; }",
    "json": '{ "a" : [ 1 , 2 , { "b" : null } ] , "c" : [ ] }',
    "lua": "local function f ( a , ... ) \n for i = 1 , 2 do t [ i ] = { a , [[ x ]] } end end",
    "errok": "%token A /a/ %left '+' \n %% \n a : ( A [x] | 'b' ) * ; b : a ++ ',' | error ';' ;",
}


def check_structure(root):
    pending = [root]
    while pending:
        element = pending.pop()
        if isinstance(element, Token):
            assert element.pad == sum(piece.width for piece in element.trivia)
            pending += element.trivia
            continue
        assert element.width == sum(child.width for child in element.children)
        assert element.damaged or not any(child.damaged for child in element.children)
        if element.symbol != ERROR and not element.production.repeats and element is not root:
            assert tuple(child.symbol for child in element.children) == element.production.rhs
        pending += element.children


def shape(element):
    if not isinstance(element, Node):
        return element.symbol, element.text
    assert not is_repetition(element)
    return element.symbol, [(child.label, shape(child.element)) for child in children_of(element)]


@pytest.mark.parametrize("language", SAMPLES)
def test_a_broken_text_gives_a_sound_tree(language, recovery):
    parser, random = load_bundled(language).parser, Random(0)
    words = SAMPLES[language].split(" ")
    for _ in range(150):
        broken = words.copy()
        for _ in range(random.randint(1, 6)):
            at = random.randrange(len(words))
            broken[at : at + random.randint(0, 2)] = random.choices([*words, '"', "§"], k=2)
        parse = run(parser, " ".join(broken), recovery, random.randint(1, 4)).parse
        check_structure(parse.root)
        assert bool(parse.diagnostics) == parse.root.damaged
        assert parse.finished == (parse.root.children[0].symbol != ERROR)
        starts = [diagnostic.start for diagnostic in parse.diagnostics]
        assert starts == sorted(starts)


@pytest.mark.parametrize("language", SAMPLES)
def test_a_valid_text_gives_the_same_tree_as_the_default(language, recovery):
    parser, text = load_bundled(language).parser, SAMPLES[language]
    parse = parser.parse(text, recovery)
    assert (parse.diagnostics, parse.finished) == ((), True)
    assert shape(parse.root) == shape(parser.parse(text).root)


def test_labels_in_a_long_list_are_kept(recovery):
    parser, text = parser_for("%%\nall: 'a'[item] ++ ',' ;"), ",".join("a" * 300)
    assert shape(parser.parse(text, recovery).root) == shape(parser.parse(text).root)


def test_a_soft_keyword_is_a_name_only_where_it_has_no_action(recovery):
    parser = parser_for(
        '%token NAME /[a-z]+/\n%fallback NAME "end"\n%%\n'
        'all: names "end" | "let" NAME ;\nnames: NAME | NAME names ;'
    )
    assert not parser.parse("a b end", recovery).diagnostics
    assert not parser.parse("let end", recovery).diagnostics


@pytest.mark.parametrize("text", ["", " ", "\0", "/*", ";", "}" * 50])
def test_next_to_nothing(text, recovery):
    check_structure(run(load_bundled("minic").parser, text, recovery).parse.root)


def test_deep_nesting(recovery):
    text = "(" * 20_000 + "zz" + ")" * 10_000
    parse = fixture("groups.y").parse(text, recovery)
    assert (text_of(parse.root), parse.finished) == (text, False)


def test_a_conflict_that_reduces_for_ever_is_stopped(recovery):
    parser = parser_for("%left 'a'\n%%\nall: nothing all 'b' | 'a' ;\nnothing: %empty %prec 'a' ;")
    (loop,) = run(parser, "a", recovery).parse.diagnostics
    assert loop.code == "recovery-loop"
    assert "`nothing: %empty`" in loop.message


def test_a_grammar_may_name_the_end(recovery):
    parser = parser_for("%token EOF 0\n%%\nline: 'a' EOF ;", "bison")
    result = run(parser, " a \n", recovery)
    assert (result.messages, result.parse.finished) == ([], True)
    endless = parser_for("%token EOF 0\n%%\nline: 'a' | EOF line ;", "bison")
    assert not run(endless, " \n", recovery).parse.finished


def test_the_authors_message_is_used(recovery):
    grammar = "%resync ';'\n%%\nall: ('a' ';' | bad)* ;\nbad: error ';' %message \"not an a\" ;"
    messages = run(parser_for(grammar), "a ; ? ; a ;", recovery).messages
    assert (messages == ["not an a"]) == (recovery != "panic")


def test_looking_ahead_has_a_limit(recovery, monkeypatch):
    monkeypatch.setattr(strategy, "_PROBE_STEPS", 10)
    monkeypatch.setattr(strategy, "_PROBE_STEPS_PER_TOKEN", 0)
    parser = parser_for("%resync ';'\n%%\nall: one* ;\none: e ';' | error ';' ;\ne: 'a' e? ;")
    parse = run(parser, "a " * 50 + "? ; a ;" * 50, recovery).parse
    assert not parse.finished
    assert parse.diagnostics[-1].code == "limit"


def test_exponentially_many_empty_reductions_are_stopped(recovery, monkeypatch):
    monkeypatch.setattr(strategy, "_EMPTY_REDUCTIONS", 1000)
    doubling = "".join(f"a{n}: a{n + 1} a{n + 1} ;\n" for n in range(60))
    parse = run(parser_for(f"%%\nall: a0 'x' ;\n{doubling}a60: %empty ;"), "x", recovery).parse
    assert ([d.code for d in parse.diagnostics], parse.finished) == (["limit"], False)


def test_too_many_tokens_are_refused(recovery, monkeypatch):
    monkeypatch.setattr(classic, "MAX_TOKENS", 5)
    parse = run(load_bundled("json").parser, "[1, 2, 3]", recovery).parse
    assert ([d.code for d in parse.diagnostics], parse.finished) == (["limit"], False)


def test_replaying_bare_terminals_agrees_with_parsing_text(recovery):
    parser = parser_for("%resync ';'\n%%\nall: one* ;\none: 'a' 'b' ';' | error ';' ;")
    definition, text = parser.definition, "ab;aa;ab;ab;"
    replayer = Replayer(definition.rules, recovery, resync=definition.resync)
    outcome = replayer.run([definition.rules.names.index(f"'{letter}'") for letter in text])
    assert outcome.errors == [d.start for d in parser.parse(text, recovery).diagnostics] == [4]
    assert outcome.discarded == ([4, 5] if recovery == "panic" else [4])
    assert (outcome.finished, outcome.loop) == (True, None)
