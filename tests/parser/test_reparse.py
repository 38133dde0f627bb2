"""A reparse equals a fresh parse, and does work in proportion to the edit."""

import pytest

from errok_grammar.loading import load_bundled
from errok_parser.diagnostics import Edit
from support.grammars import compiled
from support.invariants import check_invariants, visible_tree
from support.random_edits import SUFFIXES, random_edit, rounds, sample

# Long enough for lists to have chunks of chunks.
LONG = {
    "lua": "".join(f"local function f{n}(a)\n  return {{ a, {n} }}\nend\n" for n in range(300)),
    "json": "[\n" + ",\n".join(f'  {{"n": [{n}]}}' for n in range(300)) + "\n]\n",
    "bison": "%token A\n%%\n" + "".join(f"r{n}: A {{ f({n}); }}\n  | ;\n" for n in range(300)),
}


def play(parser, original, chance, edits):
    """Edit at random, and often undo, so that the text stays near to valid."""
    parse = parser.parse(original)
    undo = []
    for _ in range(edits):
        if undo and chance.random() < 0.45:
            edit = undo.pop()
        else:
            edit = Edit(*random_edit(chance, parse.text, original))
            old = parse.text[edit.start : edit.end]
            undo.append(Edit(edit.start, edit.start + len(edit.text), old))
        parse = parser.reparse(parse, edit)
        fresh = parser.parse(parse.text)
        check_invariants(parse)
        assert parse.diagnostics == fresh.diagnostics
        assert visible_tree(parse.root) == visible_tree(fresh.root)


@pytest.mark.parametrize("language", SUFFIXES)
def test_any_edits_give_the_tree_of_a_fresh_parse(language):
    for chance in rounds(5, language):
        play(load_bundled(language).parser, sample(language), chance, 12)


@pytest.mark.parametrize("language", LONG)
def test_edits_in_long_lists_give_the_tree_of_a_fresh_parse(language):
    for chance in rounds(1, "long", language):
        play(load_bundled(language).parser, LONG[language], chance, 14)


def test_modes_lookaheads_and_soft_keywords_survive_edits():
    parser = compiled(r"""
        %token CALLED /[a-z]+(?=\s*\()/ NAME /[a-z]+/ TEXT /[^"$]+/ NEWLINE /\n/
        %skip / +/
        %delimited NOTE "(*" "*)" nested
        %skip NOTE
        %fallback NAME "say"
        %mode quoted TEXT '"' "${"
        %on main '"' push quoted
        %on quoted '"' pop
        %on quoted "${" push main
        %on main '}' pop
        %%
        lines : (line NEWLINE)* ;
        line  : "say" value | error ;
        value : NAME | CALLED '(' value ** ',' ')' | '"' (TEXT | "${" value '}')* '"' ;
    """).parser
    text = 'say f (a, say)\nsay "x ${g("${b}")} y" (* a (* b *) *)\n' * 20
    assert not parser.parse(text).diagnostics
    for chance in rounds(6, "modes"):
        play(parser, text, chance, 12)


@pytest.mark.parametrize(
    ("language", "place", "typed"),
    [
        ("lua", "a, 150", "b, "),
        ("lua", "return { a, 150", "if a then\n  "),
        ("json", "150]", "1, "),
        ("json", "150]", "["),
        ("bison", "f(150)", "g(); "),
        ("bison", "A { f(150)", "{ "),
    ],
)
def test_a_keystroke_reuses_the_rest_of_the_file(language, place, typed):
    parser, text = load_bundled(language).parser, LONG[language]
    at = text.index(place)
    parse = parser.reparse(parser.parse(text), Edit(at, at, typed))
    parse = parser.reparse(parse, Edit(at, at, " "))
    fresh = parser.parse(parse.text)
    assert parse.nodes_built < fresh.nodes_built / 8
    assert parse.tokens_lexed < fresh.tokens_lexed / 6


def test_the_old_tree_stays_as_it_was():
    parser = load_bundled("lua").parser
    old = parser.parse(sample("lua"))
    before = visible_tree(old.root)
    parser.reparse(old, Edit(300, 340, "end ("))
    assert visible_tree(old.root) == before
