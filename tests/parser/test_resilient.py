"""The default recovery. In a case, `$0` marks where the one error starts."""

import pytest

from errok.document import Document
from errok_grammar.loading import load_bundled
from errok_parser.expected import expected_at
from errok_parser.recovery.costs import MAX_RECOVERIES
from errok_parser.rules import ERROR
from errok_parser.tree import Node
from errok_parser.walk import text_of
from support.grammars import compiled
from support.invariants import check_invariants
from support.random_edits import sample

STATEMENTS = compiled(r"""
    %token NAME /[a-z]+/ NUMBER /[0-9]+/
    %left '+'
    %describe value "a value" statement "a statement"
    %%
    program   : statement* ;
    statement : NAME '=' value ';' | '{' statement* '}' | error ';' ;
    value     : value '+' value | '(' value ')' | '(' error ')' | NAME | NUMBER ;
""")


def one_error(language, marked):
    language = load_bundled(language) if isinstance(language, str) else language
    parse = language.parser.parse(marked.replace("$0", ""))
    check_invariants(parse)
    [error] = parse.diagnostics
    assert error.start == marked.index("$0"), error
    return parse, error


def mended(parse, error):
    [fix] = error.fixes
    [edit] = fix.edits
    return edit.apply(parse.text)


def error_productions(parse):
    """The text of each node that an `error` production made."""
    found, pending = [], [parse.root]
    while pending:
        node = pending.pop()
        if isinstance(node, Node):
            found += [text_of(node).strip()] * (ERROR in node.production.rhs)
            pending += node.children
    return found


@pytest.mark.parametrize(
    ("language", "marked", "message", "right"),
    [
        (STATEMENTS, "a = 1$0\nb = 2;", "missing `;` after this statement", "a = 1;\nb = 2;"),
        (STATEMENTS, "a = (1 + 2$0;\nb = 2;", "missing `)`", "a = (1 + 2);\nb = 2;"),
        (STATEMENTS, "a = 1$0);", "unexpected `)`", "a = 1;"),
        ("json", "[1$0 2]", "missing `,`", "[1, 2]"),
        ("json", '{"a": $0ture}', "expected `true`, found `ture`", '{"a": true}'),
        ("json", "[1,$0\u00a02]", "unexpected non-breaking space (U+00A0)", "[1, 2]"),
        ("lua", "$0fucntion f() end", "expected `function`, found `fucntion`", "function f() end"),
        ("lua", "if a$0\n  b()\nend", "missing `then`", "if a then\n  b()\nend"),
        ("lua", "f('a$0)\ng()", "missing `'` at the end of this string", "f('a')\ng()"),
        ("lua", "f('a b$0\ng()", "missing `'` at the end of this string", "f('a b')\ng()"),
        ("json", '["a$0', 'missing `"` at the end of this string', '["a"]'),
        (STATEMENTS, "a = (1$0\nb = 2;", "missing `)` and `;`", "a = (1);\nb = 2;"),
        ("lua", "do\r\n  f()$0\r\n", "missing `end`", "do\r\n  f()\nend\r\n"),
        ("lua", "if a $0= 1 then end", "expected `==`, found `=`", "if a == 1 then end"),
        ("lua", "for a in b$0 end", "missing `do`", "for a in b do end"),
        ("minic", "void f() { g()$0: }", "expected `;`, found `:`", "void f() { g(); }"),
    ],
)
def test_a_small_sure_repair_is_a_fix(language, marked, message, right):
    parse, error = one_error(language, marked)
    assert (error.message, mended(parse, error)) == (message, right)
    assert not error_productions(parse)


@pytest.mark.parametrize(
    ("language", "marked", "message"),
    [
        (STATEMENTS, "a =$0 ;", "expected a value after `=`"),
        ("json", '{\n "a":$0\n "b": 1\n}', "expected a value after `:`"),
        ("json", '{"a":$0 }', "expected a value after `:`"),
        ("json", "{$0a: 1}", "expected a key or `}`, found `a`"),
        ("lua", "f(a,$0)", "expected an expression after `,`"),
        ("lua", "function$0\n  return f()\nend", "expected a name after `function`"),
        ("bison", "%token$0\n%token A\n%%\na: A ;", "expected a token or a type after `%token`"),
        ("cup", "terminal A,$0\nterminal B;\na ::= A;", "expected a name after `,`"),
        ("lua", "x = $0\u201ca\u201d\ny = 1", "unexpected curly quote `\u201c` (U+201C)"),
        ("lua", 'x = "a$0\\qb"\ny = 1', "unexpected `\\q` in this string"),
        ("lua", "x = 1\n$0=======\n>>>>>>> theirs\ny = 2", "merge conflict marker"),
    ],
)
def test_a_guess_is_no_fix(language, marked, message):
    _, error = one_error(language, marked)
    assert (error.message, error.fixes) == (message, ())


def test_a_statement_past_repair_goes_to_its_error_production():
    parse, _ = one_error(STATEMENTS, "a = 1;\nb $0+ + 7 = = ) c 9;\nd = 2;")
    assert error_productions(parse) == ["b + + 7 = = ) c 9;"]


def test_a_group_past_repair_goes_to_its_error_production():
    parse, _ = one_error(STATEMENTS, "a = ($0= 7 7 = = 8 =) + 1;\nd = 2;")
    assert error_productions(parse) == ["(= 7 7 = = 8 =)"]


def test_no_statement_is_swallowed_while_waiting_for_a_closer():
    parse, _ = one_error(STATEMENTS, "a = ($0= 7 7 = = 8;\nb = 1;\nc = (2);\n")
    assert error_productions(parse) == ["a = (= 7 7 = = 8;"]


def test_the_author_has_the_last_word_on_an_error_production():
    language = compiled("%%\nall : ('a' 'b' ';' | error ';' %message \"write `a b;`\")* ;")
    assert one_error(language, "a b; $0b b b b a a; a b;")[1].message == "write `a b;`"


def names(symbols):
    return [(symbol.name, names(symbol.children)) for symbol in symbols]


@pytest.mark.parametrize(
    ("language", "right", "wrong", "landmark"),
    [
        ("lua", "item\n    end\n  end", "item$0\n  end", "if count < defaults"),
        ("lua", "  return self\nend\n", "  return self$0\n", "function Stock.new"),
        ("lua", '"back",\n  },\n}', '"back",\n  },$0', "{\n  currency"),
        ("lua", "taken = taken + 1", "$0end taken = taken + 1", None),
        ("json", "18.5\n    },", "18.5$0\n    ,", '{\n      "from": 8'),
        ("json", '"count": 12,', '"count": 12 $0},', None),
        ("minic", "j--;\n        }", "j--;$0", "{\n            swap"),
        ("bison", "{ show($1); }", "{ show($1);$0", "{ show($1)"),
        ("bison", "        }\n      }\n", "        }$0\n", "{\n        if"),
        ("bison", "{ $$ = $1 - $3; }", "$0$$ = $1 - $3; }", "}\n  | expression '*'"),
        ("bison", "';'\n      {\n", "';'$0\n", '}\n  | "print"'),
        ("bison", "<text> NAME", "<text$0 NAME", "<text"),
        ("bison", "h>\n/* A brace in a comment: } */\n%}", "h>$0", "%{"),
        ("bison", "precedences. */", "precedences.$0", "/* The usual"),
        ("bison", "expression '-' expression", "expression '-$0 expression", "'- expr"),
        ("cup", "a + b; :}", "a + b;$0", "{: RESULT = a + b"),
    ],
)
def test_a_lost_or_stray_delimiter_is_found_where_it_is(language, right, wrong, landmark):
    text, engine = sample(language), load_bundled(language)
    assert text.count(right) == 1
    parse, error = one_error(language, text.replace(right, wrong))
    if landmark:
        assert parse.text.startswith(landmark, error.related[0].start)
    outline = names(Document.parsed(engine, text).outline)
    assert names(Document(engine, parse).outline) == outline
    after_fix = Document.parsed(engine, mended(parse, error))
    assert (after_fix.parse.diagnostics, names(after_fix.outline)) == ((), outline)


def test_a_lost_header_is_reported_at_its_block_not_at_the_spare_closer():
    text = sample("lua").replace("  while stock.items[item] > 0 do\n", "\n")
    one_error("lua", text.replace("stock.items[item] = stock", "$0stock.items[item] = stock"))


def test_a_closer_hundreds_of_lines_early_is_found_past_other_slips():
    filler = "function g()\n  h(1)\nend\n" * 100
    text = f"function f()\n  if a then\n    b()\nend\n{filler}x = (1\n{filler}"
    errors = load_bundled("lua").parser.parse(text).diagnostics
    lines = [(text.count("\n", 0, error.start) + 1, error.message) for error in errors]
    assert lines == [(3, "missing `end`"), (305, "missing `)`")]


@pytest.mark.parametrize(
    ("language", "text", "lines"),
    [
        (STATEMENTS, "a = (1 + 2;\nb = = = = + + 3;\n", [1, 2]),
        ("bison", "%%\na: b { f();\n | c ;\nb: '+ c ;\nc: ;\n", [2, 4]),
        ("bison", "%type <t> a\n%%\na: b ::= c ;\nb: c { f();\n ;\nc: ;\n", [3, 4]),
        (STATEMENTS, "a = 1\nb = (a + ;\n", [1, 2]),
        ("bison", "%{\n#include <a>", [2]),
        ("bison", "%%\na: b ;\nb: 'b' @ ;", [3]),
        ("errok", "%%\nfile : p\n\npart\n  : a ;\n", [2]),
    ],
)
def test_no_repair_hides_the_next_slip_or_blames_a_sound_line(language, text, lines):
    engine = load_bundled(language) if isinstance(language, str) else language
    errors = engine.parser.parse(text).diagnostics
    assert [text.count("\n", 0, error.start) + 1 for error in errors] == lines
    assert not any("%%" in error.message for error in errors)


SETTINGS = compiled(r"""
    %token NAME /[a-z]+/ TEXT /"[^"]*"/
    %%
    settings : setting* ;
    setting  : NAME '=' (NAME | TEXT)+ ';' | NAME '{' setting* '}' ;
""")


def test_a_lost_quote_is_found_where_strings_may_span_lines():
    one_error(SETTINGS, 'a = "one$0;\n' + 'b = "two";\n' * 30)


def test_a_text_that_never_indents_is_not_judged_by_its_indents():
    blocks = "a {\nb = c;\nd = e;\n}\n" * 4
    one_error(SETTINGS, blocks + "a {\nb = c;\nd = e;\nf = g;\nh = i;\nj = k;\nl =$0 ;\n}\n")


def test_a_sure_fix_survives_a_slip_on_the_next_line():
    first, _ = STATEMENTS.parser.parse("a = b + c\nd = (1\n").diagnostics
    assert [fix.title for fix in first.fixes] == ["Insert `;`"]


def test_a_value_is_never_offered_as_a_fix():
    _, error = one_error("lua", "f(a,$0\n")
    assert (error.message, error.fixes) == ("expected an expression after `,`", ())


def test_an_unfinished_function_is_still_a_function():
    document = Document.parsed(load_bundled("lua"), "function f(a,\n\nfunction g()\nend\n")
    assert (len(document.diagnostics), names(document.outline)) == (1, [("f", []), ("g", [])])


def test_past_many_errors_recovery_says_so_once_and_still_builds_the_tree():
    text = "a = 1 +;\nb = 2;\n" * (MAX_RECOVERIES + 50)
    parse = STATEMENTS.parser.parse(text)
    check_invariants(parse)
    assert [d.code for d in parse.diagnostics] == ["syntax"] * MAX_RECOVERIES + ["too-many-errors"]
    assert not error_productions(parse)


@pytest.mark.parametrize("text", ["", "b", "a a a", "a b b a"])
def test_a_grammar_that_precedence_has_emptied_still_gives_a_tree(text):
    language = compiled("%right 'a'\n%%\nall : some 'a' ;\nsome : 'a' some | 'a' ;")
    parse = language.parser.parse(text)
    check_invariants(parse)
    assert parse.diagnostics


def test_expected_tokens_are_those_that_can_be_shifted():
    parser = STATEMENTS.parser
    expected = expected_at(parser, parser.parse("a = (1"), 6)
    assert sorted(map(parser.describe, expected)) == ["`)`", "`+`"]
