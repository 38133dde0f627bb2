"""Recovery in languages whose authors have not helped it, and in text that is laid out oddly.

In a case, `$0` marks where each error starts.
"""

import json

import pytest

from errok_grammar.loading import load_bundled
from errok_parser import driver
from errok_parser.recovery.pairing import Pairing
from support.grammars import compiled
from support.invariants import check_invariants
from support.slips import errors_in

WORDS = r"""%token NAME /[a-z]+/ NUMBER /[0-9]+/"""

PASCAL = compiled(f"""{WORDS}
    %left '+'
    %%
    program    : ("procedure" NAME ';' block ';')* ;
    block      : "begin" statement ++ ';' "end" ;
    statement  : %empty | NAME ":=" value | block | "while" value "do" statement
               | "repeat" statement ++ ';' "until" value ;
    value      : value '+' value | '(' value ')' | '-' NUMBER | '[' ']' | NAME | NUMBER ;
""")
SCRIPT = compiled(rf"""{WORDS} NEWLINE /\n/
    %skip /[ ]+/ /#.*/
    %%
    body      : (statement? NEWLINE)* ;
    statement : NAME ('=' NAME)? | "def" NAME NEWLINE body "end"
              | "if" NAME NEWLINE body ("elsif" NAME NEWLINE body)* "end" ;
""")
MODULES = compiled(f"""{WORDS}
    %%
    module    : "module" NAME ';' procedure* ("begin" body)? "end" NAME '.' ;
    procedure : "procedure" NAME (':' type)? ';' ("begin" body)? "end" NAME ';' ;
    type      : NAME | "procedure" | "record" NAME* "end" ;
    body      : statement ++ ';' ;
    statement : NAME | "if" NAME "then" body "end" ;
""")
TAGGED = compiled(f"""{WORDS}
    %%
    body      : statement* ;
    statement : NAME ';' | "if" NAME "then" body "end" "if" ';' | "loop" body "end" "loop" ';' ;
""")
QUERIES = compiled(rf"""{WORDS} TEXT /'[^']*'/
    %%
    queries : ("select" value ++ ',' "from" NAME ("where" value)? order? ';')* ;
    order   : "order" "by" NAME ;
    value   : NAME | TEXT | NAME '(' value ++ ',' ')' ;
""")
LISP = compiled(rf"""{WORDS} TEXT /"[^"]*"/
    %%
    forms : form* ;
    form  : NAME | TEXT | '(' form* ')' ;
""")
SCHEMA = compiled(f"""{WORDS}
    %fallback NAME
    %%
    file    : (enum | record | service)* ;
    enum    : "enum" NAME '{{' (NAME ';')* '}}' ;
    record  : "open" "record" NAME '{{' (NAME ':' NAME ';' | enum)* '}}' ;
    service : "service" NAME '{{' ("call" NAME '(' NAME ')' "gives" '(' NAME ')' ';')* '}}' ;
""")
TEMPLATE = compiled(f"""{WORDS}
    %brackets '(' ')'
    %%
    parts : ("{{%" NAME* "%}}" | '(' NAME '<' NAME ')' | '(' NAME '>' NAME ')')* ;
""")


def pairs_of(parser, definition):
    spellings = parser.vocabulary.spellings
    pairs = Pairing(definition, spellings).brackets()
    return {" ".join(spellings[t] for t in (p.opener, *p.middles, p.closer)) for p in pairs}


@pytest.mark.parametrize(
    ("language", "pairs"),
    [
        (PASCAL, {"begin end", "repeat until"}),
        (SCRIPT, {"def end", "if elsif end"}),
        (TAGGED, {"if then end", "loop end"}),
        (MODULES, {"module begin end", "procedure begin end", "record end", "if then end"}),
        (QUERIES, set()),
        (TEMPLATE, {"{% %}"}),
    ],
)
def test_the_rules_show_their_brackets(language, pairs):
    assert pairs_of(language.parser, language.parser.definition) == pairs


def test_the_brackets_found_in_lua_are_those_that_it_declares():
    parser = load_bundled("lua").parser
    found = Pairing(parser.definition._replace(brackets=()), parser.vocabulary.spellings).brackets()
    assert {pair[:2] for pair in found} == {pair[:2] for pair in parser.definition.brackets}
    assert not pairs_of(parser, parser.definition)


@pytest.mark.parametrize(
    ("language", "marked", "message", "inserted"),
    [
        (
            PASCAL,
            "procedure p;\nbegin\n  begin\n    a := 1$0\nend;\nprocedure q;\nbegin\nend;\n",
            "missing `end`",
            "\n  end",
        ),
        (SCRIPT, "def f\n  a$0 # b\n\ndef g\n  c\nend\n", "missing `end`", "\nend"),
        (SCRIPT, "def f\n  a$0", "missing `end`", "\nend\n"),
        (
            TAGGED,
            "if a then\n  loop\n    b;\n  end loop;\n  if c then\n    d;$0\n  e;\nend if;\n",
            "missing `end`, `if` and `;`",
            "\n  end if;",
        ),
        (QUERIES, "select f(a$0\nfrom t;\nselect f(\nb\n) from u;", "missing `)`", ")"),
    ],
)
def test_a_lost_closer_is_found_by_the_layout(language, marked, message, inserted):
    [error] = errors_in(language, marked)
    [[edit]] = [fix.edits for fix in error.fixes]
    assert (error.message, edit.text) == (message, inserted)
    errors_in(language, edit.apply(marked.replace("$0", "")))


@pytest.mark.parametrize(
    ("language", "marked", "message"),
    [
        (SCRIPT, "a =$0\nb\n", "expected NAME after `=`"),
        (SCRIPT, "a = b$0 c\n", "expected a line break after `b`"),
        (PASCAL, "procedure p;\nbegin\n  a :=$0\n  b := 1\nend;", "expected value after `:=`"),
        (PASCAL, "procedure p$0\nbegin\nend;", "missing `;`"),
        (SCHEMA, "service s {\n  call a$0\n  call b(c) gives (d);\n}", "expected `(` after `a`"),
        ("lua", "t = {\n  a =$0\n  b = 1,\n  c = 2,\n}", "expected an expression after `=`"),
        ("lua", "a =$0\n\nfunction m.f(b)\n  g()\nend\n", "expected an expression after `=`"),
        (QUERIES, "select a\nfrom$0\nwhere b;", "expected NAME after `from`"),
    ],
)
def test_a_half_typed_line_has_its_error_to_itself(language, marked, message):
    assert errors_in(language, marked)[0].message == message


@pytest.mark.parametrize(
    ("language", "marked"),
    [
        (PASCAL, "procedure p;\nbegin\n  while a$0\n    b := 1;\n    c := 2\n  end\nend;"),
        (SCRIPT, "def f\n  if a\n    b\n  end\n  i\n$0    c\n  end\nend\n"),
        (SCHEMA, "enum e {\n  a;\n}\n\n  $0a : b;\n  c : d;\n}\n"),
        (SCHEMA, "\n\n  $0enum e {\n" + "    a;\n" * 9 + "  }\n  c : d;\n}\n"),
        (LISP, "(def f\n  (let ((a b))$0)\n    (g a)\n    (g b)))\n"),
        (LISP, "$0def f\n" + "  (g a)\n" * 20 + "  (g b))\n"),
        (LISP, "(a b)\n$0def f\n" + "  (g a)\n" * 20 + "  (g b))\n"),
    ],
)
def test_a_lost_opener_is_found_at_its_block(language, marked):
    errors_in(language, marked)


def test_a_string_of_several_lines_is_not_blamed_for_a_lost_bracket():
    documented = '(def f\n  "one (\n  two"\n  (g a))\n'
    errors_in(LISP, documented + "(def h\n  (g a)$0\n" + documented * 3)


def test_a_lost_quote_does_not_cost_the_lines_up_to_the_next():
    later = "select c\nfrom u\nwhere d\norder by e;\n" * 2 + "select 'z' from v;"
    errors_in(QUERIES, f"select f('x$0, 'y')\nfrom t\nwhere b\norder by a;\n{later}")


FLAT = "function f(a)\nif a then\ng(a)\nend\nreturn a\nend\n"


@pytest.mark.parametrize(
    "marked",
    [
        FLAT * 2 + "function h(a)\nif a then\ng(a$0\nend\nend\n" + FLAT,
        FLAT * 2 + "function h$0\n" + "g(a, b, c)\n" * 20 + "end\n" + FLAT,
        "function f()\n  g()\nend\n" * 3
        + "function h()\nif a then\n  g(a$0\nend\n"
        + "g()\n" * 40
        + "end",
    ],
    ids=["flat", "half a header", "one flat block"],
)
def test_blocks_that_are_not_indented_cost_no_error(marked):
    errors_in("lua", marked)


def test_slips_far_apart_on_one_long_line_are_each_reported():
    text = json.dumps({f"key{n}": [n] for n in range(40)}, separators=(",", ":"))
    for number in (20, 30, 38):
        text = text.replace(f'"key{number}":', f'"key{number}"$0')
    errors_in("json", text)


def test_a_line_that_goes_on_an_expression_is_no_block():
    errors_in("minic", "void f() {\n  a = a + b()\n        + c$0)\n        + d();\n}\n")


def test_skipped_tokens_count_against_the_limit(monkeypatch):
    monkeypatch.setattr(driver, "MAX_TOKENS", 1000)
    parse = load_bundled("json").parser.parse("[1] " + ": " * 5000)
    check_invariants(parse)
    assert parse.diagnostics[-1].code == "limit"
    assert parse.tokens_lexed < 2000


@pytest.mark.parametrize(
    ("grammar", "marked", "message"),
    [
        (
            f"{WORDS}\n%nonassoc '<'\n%%\ne : e '<' e | '-' e %prec '<' | NUMBER ;",
            "1 < 2 $0< 3",
            "`<` cannot be chained with the operator before it",
        ),
        ("%token A /a+/\n%skip /#.*/\n%%\ns : A* ;", "a$0 aa", "unexpected space"),
    ],
)
def test_a_message_names_the_real_obstacle(grammar, marked, message):
    assert errors_in(compiled(grammar), marked)[0].message == message


@pytest.mark.parametrize(
    ("language", "marked"),
    [
        ("lua", "f()\n$0# one, and\n# two (or three)\n# four\ng()\n"),
        ("json", '{\n  "a": 1,\n  $0// one\n  // and two\n  "b": 2\n}'),
        (PASCAL, "procedure p;\n$0#include a\n#include b\nbegin\nend;"),
    ],
)
def test_lines_of_another_language_are_one_error(language, marked):
    errors_in(language, marked)


def test_a_comment_that_a_pattern_describes_may_be_unclosed():
    language = compiled(rf"""{WORDS}
        %skip /\s+/ /\/\*([^*]|\*+[^*\/])*\*+\//
        %%
        classes : ("class" NAME '{{' (NAME ';')* '}}')* ;
    """)
    [error] = errors_in(language, "/* one\n * two$0\nclass a {\n  /* three */\n  b;\n}\n")
    assert error.message == "missing `*/` at the end of this comment"


def test_a_terminator_on_an_indented_line_is_not_blamed_for_the_next_rule():
    rules = "a ::= B\n    ;\nb ::= B\n    ;\n\nc$0 B B\n    ;\nd ::= B\n    ;\n"
    assert errors_in("cup", rules)[0].message == "missing `::=`"
