"""Patterns mean what they mean in Python, the longest match wins, and nothing takes for ever."""

import re

import pytest

from errok_grammar.loading import load_bundled
from errok_parser.lexer.dfa import Dfa
from errok_parser.lexer.matcher import Matcher
from errok_parser.lexer.pattern import PatternError, parse_pattern
from errok_parser.walk import leaves_of
from support.grammars import compiled
from support.random_edits import rounds


def random_pattern(chance, depth=0):
    if depth > 2 or chance.random() < 0.3:
        return chance.choice(["a", "b", "é", ".", "[ab]", "[^a]", r"\d", r"\W", "[a-c1]", r"\x61"])
    parts = [random_pattern(chance, depth + 1) for _ in range(chance.randint(1, 3))]
    group = f"(?:{chance.choice(['', '', '|']).join(parts)})"
    return group + chance.choice(["", "", "*", "+", "?", "{2}", "{1,2}", "{,2}", "{2,}"])


def test_patterns_match_the_longest_text_that_python_would():
    for chance in rounds(300, "patterns"):
        body = random_pattern(chance)
        lookahead = chance.choice(["", "", f"(?{chance.choice('=!')}{random_pattern(chance, 2)})"])
        dfa = Dfa([parse_pattern(body + lookahead)])
        for _ in range(8):
            text = "".join(chance.choices("aab1 é\n", k=chance.randint(0, 7)))
            ends = [
                end
                for end in range(1, len(text) + 1)
                if re.fullmatch(body, text[:end]) and re.match(lookahead, text[end:])
            ]
            _, end, looked = Matcher(text).longest(dfa, 0)
            assert end == max(ends, default=0), (body, lookahead, text)
            if looked <= len(text):  # what it did not look at cannot matter
                assert Matcher(text[:looked] + "ab").longest(dfa, 0)[1] == end


@pytest.mark.parametrize(
    ("pattern", "words"),
    [
        (r"(a)\1", "back-references"),
        ("(?P<x>a)(?P=x)", "back-references"),
        ("(?<=a)b", "look-behind"),
        ("(?i)a", "flags.*%caseless"),
        ("(?>a)", "kind of group"),
        (r"\N{NO SUCH}", "Unicode name"),
        ("a(?=b)c", "only stand at the end"),
        ("a*?", "lazy"),
        ("^a", "anchors"),
        ("[z-a]", "not a range"),
        ("(a", "never closed"),
        ("a)", "closes nothing"),
        ("+", "nothing to repeat"),
        (r"\xZ", "hexadecimal"),
        ("(a{999}){999}", "parts"),
        ("(" * 200 + ")" * 200, "nest"),
    ],
)
def test_what_is_not_a_regular_expression_is_refused(pattern, words):
    with pytest.raises(PatternError, match=words):
        parse_pattern(pattern)


def test_pythons_names_for_groups_and_characters_are_read():
    dfa = Dfa([parse_pattern(r"(?P<dash>\N{EM DASH})[\N{DIGIT ONE}-3]+")])
    assert Matcher("—1324").longest(dfa, 0)[1] == 4


class CountedText(str):
    reads = 0

    def __getitem__(self, index):
        self.reads += 1
        return super().__getitem__(index)


@pytest.mark.parametrize("pattern", ["(aa?)+b", "a(?=(aa)*b)", "(aa)+(?=b)"])
def test_looking_far_ahead_at_every_token_takes_linear_work(pattern):
    dfa = Dfa([parse_pattern(pattern), parse_pattern("a")])
    text = CountedText("a" * 4000)
    matcher = Matcher(text)
    assert all(matcher.longest(dfa, at)[:2] == (1, at + 1) for at in range(len(text)))
    assert text.reads < 700 * len(text)  # a quadratic lexer needs 2,000 or more for each


def test_a_token_that_is_all_the_rest_is_not_read_through():
    text = CountedText("any text, é and\r\n" * 1000)
    assert Matcher(text).longest(Dfa([parse_pattern(r"[\s\S]+")]), 0)[:2] == (0, len(text))
    ended = Dfa([parse_pattern(r"[\s\S]*é")])
    assert Matcher(text).longest(ended, 0)[1] == text.rindex("é") + 1
    text = CountedText("any text, é and\n" * 1000)
    Matcher(text).longest(Dfa([parse_pattern(r"[\s\S]+")]), 0)
    assert 0 < text.reads < 5


def test_modes_with_the_same_tokens_share_one_automaton():
    main, rules, trailer = load_bundled("bison").parser.lexer.lexicons
    assert main.dfa is rules.dfa is not trailer.dfa


def tokens(language, text):
    parse = language.parser.parse(text)
    assert not parse.diagnostics
    names = language.parser.definition.rules.names
    return [(names[t.symbol], t.text) for t, _, trivia in leaves_of(parse.root) if not trivia][:-1]


@pytest.mark.parametrize("line_break", ["\n", "\r\n", "\r"])
def test_every_line_ending_lexes_alike(line_break):
    language = compiled(r"""
        %token NEWLINE /\n/ REMARK /#[^\n]*/ WORD /[a-z]+/
        %skip /[ \t]+/
        %%
        lines : (WORD REMARK? NEWLINE)* ;
    """)
    text = "\ufeff" + "a # one\nb\n".replace("\n", line_break)
    line_end = ("NEWLINE", line_break)
    expected = [("WORD", "a"), ("REMARK", "# one"), line_end, ("WORD", "b"), line_end]
    assert tokens(language, text) == expected


def test_blocks_nest_pass_over_strings_and_count_fences():
    language = compiled(r"""
        %delimited CODE "{" "}" nested code over /"[^"]*"/
        %delimited RAW /r#*"/ /"#*/ fence "#"
        %%
        blocks : (CODE | RAW)* ;
    """)
    blocks = ['{ a { "}" } }', 'r#" " "#', "{}"]
    assert [text for _, text in tokens(language, " ".join(blocks))] == blocks
