"""Definitions, references, undefined names, and the annotations and calls of a grammar."""

import pytest

from errok.changes import applied
from errok.features.grammar.annotations import use_counts, value_hints
from errok.features.grammar.calls import caller_at, incoming_calls, outgoing_calls
from errok.features.navigation import entity_at, import_at
from errok_parser.diagnostics import Span
from support.features import TOY, clean_and_broken, fixture, spans

CUP = "terminal A, B; non terminal s, t;\n"
RUSTLR = "terminals A B\nnonterminals s t\ntopsym s\n"


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("toy", "fn f() { g$0(); } fn «g»() {}"),
        ("toy", "let a = 1; fn f(«a») { $0a; }"),
        ("toy", "let «a» = 1; do { let a = $0a; a; }"),
        ("toy", "let a = 1; let «a» = 2; $0a;"),
        ("toy", "let «a» = 1; do { let a = 2; } $0a;"),
        ("toy", "type «a»; let a = 1; a as $0a;"),
        ("toy", "fn «f»() {} fn «f»() {} $0f();"),
        ("bison", "%%\ns: $0t ;\n«t»: 'a' ;\nu: t ;\n«t»: 'b' ;"),
        ("bison", '%left PLUS\n%token «PLUS» "+"\n%%\ns: "$0+" ;'),
        ("bison", "%left «NEG»\n%%\ns: 'a' %prec NE$0G ;"),
        ("bison", "%type <v> $0t\n%%\n«t»: 'a' ;"),
        ("bison", "%%\ns: t «t» { f($$02); } ;\nt: 'a' ;"),
        ("bison", "%%\ns: «t» t { f(@1$0); } ;\nt: 'a' ;"),
        ("bison", "%%\n«s»: t { $$0$ = 1; } ;\nt: 'a' ;"),
        ("bison", "%%\ns: t[x] «t»[y] { f($y$0.kind); } ;\nt: 'a' ;"),
        ("bison", "%%\ns: 'a' «t» { f($t$0); } ;\nt: 'a' ;"),
        ("bison", "%%\ns: «{ g(); }» t { f($<v>1$0); } ;\nt: 'a' ;"),
        ("cup", CUP + "s ::= $0t ;\n«t» ::= A ;\n«t» ::= B ;"),
        ("cup", CUP + "s ::= t:x «t»:y {: f(x, $0yleft); :} ;\nt ::= A ;"),
        ("rustlr", "terminals «A» B\nnonterminal s\ntopsym s\ns --> $0A* B"),
        ("rustlr", RUSTLR + "s --> «t»:x A { f($0x) }\nt --> B"),
        ("rustlr", RUSTLR + "s --> A «t»:@Some(x)@ { f($0x) }\nt --> B"),
        ("cup", CUP + "«s» ::= t:x {: RES$0ULT = x; :} ;\nt ::= A ;"),
        ("errok", "%token «PLUS» \"+\"\n%%\ns : '$0+' ;"),
        ("errok", "%mode «m» 'b'\n%on main 'a' push m$0\n%%\ns : 'a' m ;\nm : 'b' ;"),
        ("errok", "%bind type s['a'] in «n»\n%use s['b'] in $0n\n%%\ns : 'a' 'b' ;"),
        ("errok", "%outline function s[na$0me]\n%%\ns : 'a'[«name»] | ('b'[«name»])+ ;"),
    ],
)
def test_definitions(name, text):
    for document, cursor, ranges in clean_and_broken(name, text):
        assert spans(entity_at(document, cursor).definitions) == ranges


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("toy", "fn f(«a$0») { «a».a + «a»; do { let a = «a»; a; } } a;"),
        ("toy", "«$0free»; fn f(free) { free; } «free»;"),
        ("bison", '%token «P$0» «"+"»\n%left «"+"»\n%%\ns: «P» «"+"» %prec «P» { P; /* P */ } ;'),
        ("bison", "%destructor { } «t»\n%%\ns: «$0t» { $«t»; $1; } | «t»[x] { $x; } ;\n«t»: ;"),
        ("bison", "%%\ns: «t»[«$0x»] { $«x»; «@1»; } | t[x] { $x; } ;\nt: ;"),
        ("bison", "%%\ns: «'$0\\n'» «'\\012'» ;"),
        ("cup", "terminal «A»; non terminal s;\nprecedence left «A»;\ns ::= «$0A» %prec «A» ;"),
        (
            "rustlr",
            "terminals A «B»\nnonterminal s\ntopsym s\nleft «B» 1\ns --> A<«B»+> (A «$0B»)*",
        ),
        ("errok", "%token «N» /n/\n%use s[«N»] t[N]\n%%\ns : t ++ «$0N» ;\nt : 'a'[N] ;"),
    ],
)
def test_references(name, text):
    for document, cursor, ranges in clean_and_broken(name, text):
        assert spans(entity_at(document, cursor).mentions) == ranges


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("toy", "let «a» = 1;\n) = «$0a» let = ) ( «a» fn ;\n«a»;"),
        ("bison", "%%\ns: «t» { unclosed(\n  | 'b' ;\n«t»: 'a' «$0t» ;"),
        ("errok", "%%\ns : ] ] «$0t» ) ( ] «t» ] ;\n«t» : 'a' ;"),
    ],
)
def test_references_inside_the_damage(name, text):
    document, cursor, ranges = fixture(name, text, True)
    assert spans(entity_at(document, cursor).mentions) == ranges


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("toy", "let a = 1; # $0a"),
        ("toy", "$0"),
        ("bison", "%%\ns: { $0s; } ;"),
        ("json", '{"$0a": 1}'),
    ],
)
def test_other_text_is_no_entity(name, text):
    document, cursor, _ = fixture(name, text)
    assert entity_at(document, cursor) is None


def test_an_import_leads_to_its_file(tmp_path):
    (tmp_path / "base.y").write_text("%%\ns: 'a' ;")
    document, cursor, _ = fixture("errok", '%import "ba$0se.y"\n', path=tmp_path / "g.errok")
    assert import_at(document, cursor).definitions[0].path == str(tmp_path / "base.y")
    assert import_at(document, 0) is None


def test_symbols_are_followed_into_imports(tmp_path):
    (tmp_path / "base.y").write_text("%token NUM\n%%\nsum: NUM | sum '+' NUM ;\n")
    text = '%import "base.y"\n%token NUM /[0-9]+/\n%scope $0sum\n'
    document, cursor, _ = fixture("errok", text, path=tmp_path / "calc.errok")
    [definition] = entity_at(document, cursor).definitions
    assert definition[:3] == (14, 17, str(tmp_path / "base.y"))


def undefined(document):
    return [found for found in document.diagnostics if found.code == "undefined-symbol"]


def test_undefined_names_are_reported_beside_a_syntax_error():
    text = "let count = «early»;\nprint(«cuont», later);\nfn later() { «T» as T; }\ntype T;"
    for document, _, ranges in clean_and_broken("toy", text):
        found = undefined(document)
        assert spans(found) == ranges
        assert "print(count," in applied(document.text, found[1].fixes[0].edits)


@pytest.mark.parametrize(
    "text", ["lett total = 1;\ntotal;", "fn f(a {\n  a;\n}", "let x ) ( = = 2;\nx;"]
)
def test_a_broken_binding_causes_no_undefined_names(text):
    assert undefined(fixture("toy", text, True).document) == []


CALLS = (
    "%%\ns: a b a ;\na: b { f($1, @1, $$); } | a[left] 'x' { $1; $left; $2; $3; } ;\nb: ;\nb: a ;"
)


def test_hints_name_the_numbered_values():
    for document, _, _ in clean_and_broken("bison", CALLS):
        hints = value_hints(document.source, Span(0, len(document.text)))
        shown = [(document.text[hint.offset - 2 : hint.offset], hint.label) for hint in hints]
        assert shown == [("$1", "b"), ("@1", "b"), ("$1", "left"), ("$2", "'x'")]
        assert value_hints(document.source, Span(0, hints[0].offset)) == hints[:1]


def test_lenses_count_uses():
    for document, _, _ in clean_and_broken("bison", CALLS):
        titles = [(lens.name.text, lens.title) for lens in use_counts(document.source)]
        assert titles[:3] == [("s", "start symbol, 0 uses"), ("a", "4 uses"), ("b", "2 uses")]


def test_calls_join_the_pieces_of_a_rule():
    def summary(calls):
        return [(call.other.rule.name.text, len(call.spans)) for call in calls]

    for document, cursor, _ in clean_and_broken("bison", CALLS.replace("s: a", "s: $0a")):
        source = document.source
        assert caller_at(source, cursor).rule.span.start == CALLS.index("a:")
        assert summary(incoming_calls(source, "a")) == [("s", 2), ("a", 1), ("b", 1)]
        assert summary(outgoing_calls(source, "s")) == [("a", 2), ("b", 1)]
        assert summary(outgoing_calls(source, "b")) == [("a", 1)]


def test_caseless_names_are_one_name():
    caseless = TOY.replace("%%", "%caseless NAME\n%%")
    document, cursor, ranges = fixture(caseless, "let «Total» = 1; PRINT(«$0total», «TOTAL»);")
    assert spans(entity_at(document, cursor).mentions) == ranges
    assert document.diagnostics == []


@pytest.mark.parametrize(
    "text",
    [
        "$0f()\nfunction «f»() end\nfunction f.g() end",
        "do local f\nfunction f() end end\nif x then function «f»() end end\n$0f()",
        "local «f»\nfunction f() end\n$0f()",
        "do local function f() end end\n$0f()",
    ],
)
def test_a_name_that_nothing_binds_is_defined_where_the_outline_has_it(text):
    document, cursor, ranges = fixture("lua", text, False)
    assert spans(entity_at(document, cursor).definitions) == ranges


def test_a_name_that_is_both_bound_and_used_is_one_mention():
    grammar = """%token NAME /[a-z]+/
        %bind variable s[name]
        %use name[NAME] s[NAME]
        %%
        s : "let" name NAME ;
        name : NAME ;"""
    document, cursor, ranges = fixture(grammar, "let «a» «$0a»", False)
    assert spans(entity_at(document, cursor).mentions) == ranges
