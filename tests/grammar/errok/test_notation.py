"""Each part of the notation, judged by what a language written with it accepts."""

import pytest

from errok_grammar.analysis import analyse
from errok_grammar.bnf import MAX_VARIANTS
from errok_grammar.dialects import MAX_GROUP_DEPTH
from errok_grammar.loading import GrammarError
from errok_parser.walk import children_of
from support.grammars import accepts, compiled, shape, source_of

WORDS = "%token NAME /[a-z]+/\n%skip /\\s+/\n"

MODES = r"""
%token NAME /[a-z]+/  NEWLINE /\n/  TEXT /[^"{\n]+/
%skip /[ \t]+/
%mode parentheses main
%on main '(' push parentheses
%on parentheses ')' pop
%on parentheses NEWLINE skip
%mode string TEXT
%on main '"' push string
%on string '"' pop
%on string '{' push main
%on main '}' pop
%%
lines : (value NEWLINE)* ;
value : NAME | '(' value* ')' | '"' (TEXT | '{' value '}')* '"' ;
"""

# A grammar, the texts that it accepts, and the texts that it refuses.
LANGUAGES = {
    "repetition": ("%% s : 'a'? 'b'* 'c'+ ;", ["c", "abbcc", "ac"], ["", "aac", "ab"]),
    "separated": ("%% s : 'a' ++ ',' ';' 'b' ** ',' ;", ["a;", "a,a;b,b"], [";", "a,;", "a;bb"]),
    "a choice of separators": ("%% s : 'a' ++ (',' | ';') ','? ;", ["a;a,a,"], ["aa", "a;"]),
    "nested groups": ("%% s : ('a' ('b' | 'c' 'd'?)+)* ;", ["", "abcdac"], ["a", "abd"]),
    "both quotes": ("%% s : '+' \"+\" ;", ["++"], ["+"]),
    "escapes": (r"%% s : '\'' '\x41' '\u00e9' '\\' ;", ["'Aé\\"], ["'aé\\"]),
    "spellings": ('%token NE "!=" "<>" /#+/ %% s : NE "<>" "!=" ;', ["## != <>"], ["!="]),
    "bare literals": ("%token '+' '-' %% s : '+' '-' ;", ["+-"], ["++"]),
    "start": ("%start t %% s : 'a' ; t : s s ;", ["aa"], ["a"]),
    "pieces": ("%% s : 'a' ; s : 'b' ;", ["a", "b"], ["ab"]),
    "nonassoc": ("%nonassoc '<' %% e : e '<' e | 'n' ;", ["n<n"], ["n<n<n"]),
    "longest match": (WORDS + '%% s : "if" NAME ;', ["if iffy"], ["iffy", "if if"]),
    "a lookahead on the last choice": (
        "%token A /a|b|d(?=c)/ %% s : A 'c'? ;",
        ["a", "bc", "dc"],
        ["d"],
    ),
    "a last `%%`": ("%%\ns : 'a' ;\n%%\n// the end\n", ["a"], [""]),
    "one choice of two is shadowed": ("%token A /a/ B /a|b(?!a)/ %% s : A B ;", ["ab"], ["aa"]),
    "slash in a class": ("%token P /[a-z/]+/ // /x/\n%% s : P ;", ["a/b"], ["A"]),
    "caseless": (WORDS + '%caseless %% s : "go" NAME ;', ["GO x", "gO x"], ["go X"]),
    "caseless tokens": (WORDS + '%caseless NAME %% s : "1a" NAME ;', ["1a X"], ["1A x"]),
    "soft keywords": (
        WORDS + '%fallback NAME "get" %% s : "get" NAME | "set" NAME ;',
        ["get get", "set get"],
        ["get set", "x get"],
    ),
    "every keyword soft": (
        WORDS + """%fallback NAME %% s : "get" NAME | "set" NAME '=' "a1" ;""",
        ["get set", "set get = a1"],
        ["get a1", "get ="],
    ),
    "nested comments": (
        WORDS + '%delimited C "(*" "*)" nested %skip C %% s : NAME ;',
        ["(* (* *) *) a", "a (**)"],
        ["(* (* *) a", "(* *) *) a"],
    ),
    "flat comments": (
        WORDS + '%delimited C "/*" "*/" %skip C %% s : NAME ;',
        ["/* /* */ a"],
        ["/* /* */ */ a"],
    ),
    "fences": (
        '%delimited RAW /r#*"/ /"#*/ fence "#" %% s : RAW ;',
        ['r"a"', 'r##"a"# "##'],
        ['r#"a"'],
    ),
    "host code": (
        """%delimited CODE "{" "}" nested over /"[^"]*"/ "\\\\}" code %% s : CODE ;""",
        ['{ "}" {} \\} }'],
        ['{ "}" '],
    ),
    "modes": (
        MODES,
        ["(a\n b)\n", '"x (y {(a\n"{b}")} z"\n', "a\r\nb\r\n"],
        ["a b\n", '"a\n"\n', "(a)\n\n"],
    ),
    "switch": (
        "%token A /\\w/ B /\\w/ %mode late B %on main '|' switch late %% s : A '|' B ;",
        ["x|x"],
        ["x| x"],
    ),
    "no patterns": ("%token NUM ZZ %% s : NUM '+' ZZ ;", ["num + ZZ", "NUM+zz\n"], ["1+zz"]),
    "names that differ in case": ("%token Ab AB %% s : Ab AB ;", ["Ab AB"], ["AB Ab"]),
    "a line break without patterns": ("%% s : ('a' '\\n')+ ;", ["a  \n a\n"], ["a a\n"]),
    "a precedence takes no word": (
        "%token NAME /[a-z]+/ %left NEG %% s : '-' NAME %prec NEG ;",
        ["- neg"],
        ["- NEG"],
    ),
}


@pytest.mark.parametrize("name", LANGUAGES)
def test_language(name):
    grammar, good, bad = LANGUAGES[name]
    assert [d for d in source_of(grammar).diagnostics if d.severity != "hint"] == []
    language = compiled(grammar)
    assert [text for text in good + bad if accepts(language, text)] == good


def test_operators_in_a_group_keep_their_own_precedence():
    language = compiled("%left '+' %left '*' %right '^' %% e : e ('+' | '*' | '^') e | 'n' ;")
    assert shape(language, "n+n*n^n^n+n") == "((n + (n * (n ^ (n ^ n)))) + n)"


def test_optional_parts_and_shared_lists_make_no_conflicts():
    grammar = "%% s : 'a'? 'b' 'x' | 'c'* 'b' 'y' | 'c'[first]+ 'z' | 'a' ** ',' 'w' ;"
    assert analyse(source_of(grammar).grammar) == []


def test_a_conflict_is_told_without_generated_names():
    (conflict,) = analyse(source_of("%% s : ('a' | 'b')* 'a'+ ;").grammar)
    assert "$" not in " ".join((conflict.message, *conflict.notes)).replace("$end", "")


def test_many_optional_parts_do_not_multiply_without_bound():
    language = compiled(f"%% s : {' '.join(f'{chr(39)}k{n};{chr(39)}?' for n in range(40))} ;")
    assert len(language.parser.definition.rules.productions) < 3 * MAX_VARIANTS
    assert accepts(language, "k0; k20; k39;")
    assert not accepts(language, "k39; k20;")


def test_a_label_reaches_the_elements_of_a_list_and_not_its_separators():
    language = compiled("%% s : ('a' 'b'[inner]?)[item] ++ ',' 'c'[tail]* ;")
    top = language.parser.parse("a,ab,a cc").root.children[0]
    labels = [child.label for child in children_of(top)]
    assert labels == ["item", None, "item", "inner", None, "item", "tail", "tail"]


def test_a_literal_keeps_its_first_spelling():
    names = compiled("%% s : \"+\" '+' 'if' ;").parser.definition.rules.names
    assert {'"+"', "'if'"} <= set(names)
    assert "'+'" not in names


@pytest.mark.parametrize("recovery", ["resilient", "bison"])
def test_an_authors_message(recovery):
    language = compiled(
        WORDS + "%% s : (NAME '=' NAME ';' | error ';' %message \"write `a = b;`\")* ;"
    )
    parse = language.parser.parse("a = b;\n= = = x y z = = w;\nc = d;\n", recovery)
    assert [diagnostic.message for diagnostic in parse.diagnostics] == ["write `a = b;`"]


def test_messages_use_descriptions():
    language = compiled(
        "%token N /[0-9]/ %describe value \"a value\" %% s : '=' value ';' ; value : N | '-' N ;"
    )
    (diagnostic,) = language.parser.parse("= ;").diagnostics
    assert "a value" in diagnostic.message


def test_keywords_and_operators_are_coloured_unasked():
    language = compiled("%highlight type \"int\" %% s : \"int\" \"if\" '+' '(' ')' ';' ;")
    names = language.parser.definition.rules.names
    kinds = {names[symbol]: kind for symbol, kind in language.roles.token_kinds.items()}
    assert kinds == {'"int"': "type", '"if"': "keyword", "'+'": "operator"}


@pytest.mark.parametrize(
    ("skip", "is_comment"),
    [
        ("%skip /#.*/", True),
        (r"%skip C /\/\*([^*]|\*+[^*\/])*\*+\//", True),
        ('%delimited C "(*" "*)" %skip C', True),
        ("%skip C /#.*/ %highlight macro C", False),
        (r"%skip /[\s,]+/", False),
        (r"%skip /\\\n/", False),
        ("%skip /./", False),
    ],
)
def test_skipped_words_are_comments_unasked(skip, is_comment):
    assert ("comment" in compiled(f"{skip} %% s : 'a' ;").roles.token_kinds.values()) == is_comment


def test_a_kind_may_be_written_in_any_letter_case():
    roles = compiled("%outline enumMember s['a'] %bind enummember s['a'] %% s : 'a' ;").roles
    assert (roles.outline[0].kind, roles.binds[0].kind) == ("enummember", "enumMember")


@pytest.mark.parametrize(("token", "expected"), [("NAME", True), ("HEX", False), ("", False)])
def test_names_are_caseless_if_their_token_is(token, expected):
    grammar = "%token NAME /[a-z]+/ HEX /0x[0-9a-f]+/ %bind variable s[it] %% s : id[it] HEX ;"
    assert compiled(f"%caseless {token} {grammar} id : NAME ;").roles.caseless == expected


def test_brackets_are_assumed_only_where_every_rule_pairs_them():
    definition = compiled("%% s : '{' s '}' | '(' s ']' | '[' s ')' | 'x' ;").parser.definition
    assert [definition.rules.names[pair.opener] for pair in definition.brackets] == ["'{'"]


@pytest.mark.parametrize(
    ("grammar", "code"),
    [
        ("%% s : s 'a' ;", "bad-start"),
        ("%% s : s | 'a' ;", "cyclic-grammar"),
        ("%% s : t ;", "undefined-symbol"),
        ("%token A /a/", "no-rules"),
        ("%% s : " + "(" * 5000 + "'a'" + ")" * 5000 + " ;", "bad-alternative"),
    ],
    ids=lambda value: value[:20],
)
def test_a_grammar_that_cannot_run_is_refused(grammar, code):
    with pytest.raises(GrammarError) as refusal:
        compiled(grammar)
    assert [diagnostic.code for diagnostic in refusal.value.diagnostics] == [code]


def test_groups_may_nest_to_the_limit():
    depth = MAX_GROUP_DEPTH
    assert accepts(compiled("%% s : " + "('a' " * depth + ")?" * depth + " ;"), "a" * depth)
