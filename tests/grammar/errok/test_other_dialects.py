"""Grammars written for other tools: run as they are, and through `%import`."""

import pytest

from errok.features.outline import outline_of
from errok_grammar.imports import MAX_IMPORT_DEPTH
from errok_grammar.loading import GrammarError
from support.grammars import accepts, compiled, shape, source_of

CALCULATORS = {
    "calc.y": """
        %token NUM "number" PLUS "+" TIMES
        %left "+"
        %left TIMES
        %%
        e : e "+" e { $$ = $1 + $3; } | e TIMES { begin(); } e %prec TIMES | "number"[value] ;
    """,
    "calc.cup": """
        terminal NUM, PLUS, TIMES;
        non terminal e;
        precedence left PLUS;
        precedence left TIMES;
        e ::= e PLUS e {: add(); :} | e TIMES e | NUM:value ;
    """,
    "calc.grammar": """auto
terminals NUM PLUS TIMES
nonterminal e
topsym e
left PLUS 100
left TIMES 200
e --> e PLUS e | e TIMES e | NUM:value
""",
    "calc.errok": """
        %token NUM
        %left PLUS
        %left TIMES
        %%
        e : e PLUS e | e TIMES e | NUM[value] ;
    """,
}
PATTERNS = '%token NUM /[0-9]+/ PLUS "+" TIMES "*"\n%outline number e[value]\n'


def only_diagnostic(text, others):
    (diagnostic,) = source_of(text, others=others).diagnostics
    return diagnostic.code, text[diagnostic.start : diagnostic.end], diagnostic.message


@pytest.mark.parametrize("name", CALCULATORS)
def test_an_import_needs_only_patterns_and_roles(name):
    text = f'%import "{name}"\n{PATTERNS}'
    assert source_of(text, others=CALCULATORS).diagnostics == []
    language = compiled(text, others=CALCULATORS)
    assert shape(language, "1 + 20 * 3 + 4") == "((1 + (20 * 3)) + 4)"
    assert not accepts(language, "number + NUM")
    root = language.parser.parse("1 + 20").root
    assert [symbol.name for symbol in outline_of(root, language.roles)] == ["1", "20"]


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("calc.y", "number + number times number"),
        ("calc.cup", "num PLUS Num times NUM"),
        ("calc.grammar", "NUM PLUS NUM TIMES NUM"),
    ],
)
def test_a_grammar_without_patterns_runs(name, text):
    assert shape(compiled(CALCULATORS[name], name), text) == "({} {} ({} {} {}))".format(
        *text.split()
    )


def test_bison_keeps_a_character_and_a_string_apart():
    others = {"two.y": "%token PLUS \"+\"\n%%\ns : '+' PLUS ;"}
    language = compiled('%import "two.y" %token PLUS /p/', others=others)
    assert accepts(language, "+ p")
    assert not accepts(language, "+ +")


def test_a_token_that_bison_knows_only_as_a_string_can_have_a_pattern():
    others = {"s.y": "%%\ns : \"identifier\" '\\n' ;"}
    language = compiled('%import "s.y" %token "identifier" /[A-Z]+/', others=others)
    assert accepts(language, "ABC \n")
    assert not accepts(language, "identifier\n")


def test_an_alias_describes_a_token_that_has_a_pattern():
    language = compiled(f'%import "calc.y"\n{PATTERNS}', others=CALCULATORS)
    (diagnostic,) = language.parser.parse("1 + + 2 +").diagnostics[:1]
    assert "NUM" not in diagnostic.message
    assert language.parser.describe(language.parser.definition.rules.names.index("NUM")) == "number"


def test_an_import_keeps_its_tools_way_with_conflicts():
    rules = "terminal A, B; non terminal e; precedence left A; e ::= e B e %prec A | A ;"
    language = compiled('%import "e.cup"', others={"e.cup": rules})
    # Only the rule has a precedence, where CUP reduces and Yacc would shift.
    assert shape(language, "a b a b a") == "((a b a) b a)"


def test_a_quoted_string_leads_to_the_rustlr_terminal_with_that_text():
    rules = (
        "auto\nterminals ( ) x\nlexterminal BAR |\nnonterminal e\ntopsym e\ne --> ( e BAR ) | x\n"
    )
    text = "%import \"e.grammar\" %brackets '(' '|' \")\""
    assert source_of(text, others={"e.grammar": rules}).diagnostics == []
    assert accepts(compiled(text, others={"e.grammar": rules}), "((x|)|)")


def test_a_rustlr_terminal_may_be_given_a_name():
    others = {"e.grammar": "auto\nterminals + x\nnonterminal e\ntopsym e\ne --> e + x | x\n"}
    language = compiled('%import "e.grammar" %token PLUS "+"', others=others)
    assert "PLUS" in language.parser.definition.rules.names
    assert accepts(language, "x + x")


def test_the_importing_file_may_add_alternatives():
    text = f"%import \"calc.y\"\n{PATTERNS}%%\ne : '(' e ')' ;"
    assert shape(compiled(text, others=CALCULATORS), "(1+2)*3") == "((( (1 + 2) )) * 3)"


def test_imports_are_relative_and_each_file_is_taken_once():
    others = {
        "parts/a.errok": '%import "tokens.errok" %% a : WORD ;',
        "parts/b.errok": '%import "../parts/tokens.errok" %% b : DIGITS ;',
        "parts/tokens.errok": "%token WORD /[a-z]+/ DIGITS /[0-9]+/ %skip /_/ /-/ NOTE /#.*/",
    }
    text = '%import "parts/a.errok" %import "parts/b.errok" %start s %% s : a b ;'
    assert source_of(text, others=others).diagnostics == []
    assert accepts(compiled(text, others=others), "ab_-12#c")


def test_tokens_left_without_a_pattern_are_one_hint():
    code, place, message = only_diagnostic('%import "calc.cup" %token NUM /1/', CALCULATORS)
    assert (code, place) == ("no-pattern", '"calc.cup"')
    assert message.endswith("`PLUS`, `TIMES`")


@pytest.mark.parametrize(
    ("others", "words"),
    [
        ({}, "no such file"),
        ({"a.errok": '%import "a.errok"'}, "cycle"),
        ({"a.errok": '%import "b.errok"', "b.errok": '%import "main.errok"'}, "cycle"),
        ({"a.errok": "%%\n\ns : t ;"}, "line 3"),
        ({"a.errok": "%%\r\rs : t ;"}, "line 3"),
        (
            {f"{'a' * n}.errok": f'%import "a{"a" * n}.errok"' for n in range(1, 100)},
            f"more than {MAX_IMPORT_DEPTH} deep",
        ),
    ],
    ids=["missing", "itself", "cycle", "faulty", "faulty with CR", "deep"],
)
def test_a_bad_import_is_one_error_at_its_path(others, words):
    text = '%import "a.errok"\n%outline function s[NAME]'
    code, place, message = only_diagnostic(text, others)
    assert (code, place) == ("bad-import", '"a.errok"')
    assert words in message
    assert len(message) < 200


def test_yyerrok_and_yyclearin_reach_the_productions():
    text = "%%\ns : error { yyerrok; } ';' | '(' error { yyclearin; } | 'a' { /* yyerrok */ } ;"
    productions = compiled(text, "s.y").parser.definition.rules.productions[1:]
    assert [(p.errok, p.clearin) for p in productions[:1] + productions[2:]] == [
        (True, False),
        (False, True),
        (False, False),
    ]


def test_rustlr_recovery_declarations_reach_the_definition():
    text = "auto\nterminals a ; OOPS\nnonterminal s\ntopsym s\nerrsym OOPS\nresync ;\n"
    language = compiled(text + "s --> a _ ; | OOPS ;\n", "s.grammar")
    definition = language.parser.definition
    names = definition.rules.names
    assert [names[symbol] for symbol in definition.resync] == [";"]
    assert definition.rules.productions[2].rhs[0] == names.index("OOPS") == 1
    assert accepts(language, "a a ;")


def test_a_cyclic_bison_grammar_is_refused():
    with pytest.raises(GrammarError, match="only itself"):
        compiled("%%\ns : t | 'a' ;\nt : s ;", "s.y")


@pytest.mark.parametrize("literal", [r"'\n'", r"'\''", r"'\\'", r"'\033'", r"'\x7f'", r'"\"\t"'])
def test_an_escaped_literal_is_the_same_token_as_in_bison(literal):
    text = f'%import "s.y" %resync {literal}'
    assert source_of(text, others={"s.y": f"%%\ns : {literal} ;"}).diagnostics == []


def test_a_character_that_fits_a_byte_only_in_latin_1_does_not_stop_a_grammar():
    text = "%%\ns: 'é' ;"
    assert accepts(compiled(text, "g.y"), "é")
    assert accepts(compiled('%import "g.y"', others={"g.y": text}), "é")
