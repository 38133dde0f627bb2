"""Outline, highlighting, folding and selection ranges."""

import random

import pytest

from errok.document import Document
from errok.features import digests
from errok.features.completion import completion
from errok.features.folding import folds
from errok.features.highlighting import runs_of
from errok.features.outline import DEEPEST_OUTLINE, outline, outline_of
from errok.features.selection import MOST_SPANS, selection_spans
from errok.features.undefined import undefined_names
from errok_parser.tree import error_node
from support.features import clean_and_broken, fixture, highlights, language


def shape(symbols):
    return [(s.name, shape(s.children)) if s.children else s.name for s in symbols]


def kinds(document):
    return [(document.text[h.start : h.end], h.kind) for h in highlights(document)]


def test_the_outline_nests_as_the_tree_does():
    text = "# one\n«fn «f»(a) { let x = 1; fn g() { let y = 2; } }»\nlet z = 3;"
    for document, _, (name, whole) in clean_and_broken("toy", text):
        symbols = outline(document)
        assert shape(symbols) == [("f", ["x", ("g", ["y"])]), "z"]
        assert symbols[0][1:6] == ("function", *name, *whole)


def test_names_of_another_kind_nest_under_the_first_name_of_their_rule():
    grammar = """%token N /[a-z]/
    %outline enum type[name]  %outline enummember type[member]  %outline variable names[N]
    %% s : (type | names)* ;
    type : "enum" N[name] '{' (N[member] | type)* '}' ;
    names : "var" (N type?)+ ;"""
    text = "«enum e { a enum f { b } c }» var x y"
    document, _, [whole] = fixture(grammar, text, False)
    assert shape(outline(document)) == [("e", ["a", ("f", ["b"]), "c"]), "x", "y"]
    assert outline(document)[0][4:6] == whole


def test_a_label_hides_a_rule_of_the_same_name_beside_it():
    head = "%token N /[a-z]/ %outline function f[name] %% s : f* ; name : N ;"
    beside = fixture(head + "f : N[name] (':' name)? ';' ;", "a : b ;").document
    apart = fixture(head + "f : N[name] ';' | ':' name ';' ;", "a ; : b ;").document
    assert (shape(outline(beside)), shape(outline(apart))) == (["a"], ["a", "b"])


def test_a_label_that_is_a_use_declares_nothing_by_its_symbol():
    grammar = """%token N /[a-z]/ %outline class c[N] %bind class c[N] %use c[base] %undefined error
    %% c : N (':' N[base])? '{' c* '}' ;"""
    document = fixture(grammar, "a : b { c : a {} }").document
    assert shape(outline(document)) == [("a", ["c"])]
    assert [found.message for found in undefined_names(document)] == ["`b` is not defined"]


def test_a_made_up_name_is_left_out_and_its_children_move_up():
    document = fixture("toy", "fn () {\n  let x = 1;\n}\nlet z = 3;", True).document
    assert shape(outline(document)) == ["x", "z"]


def test_whole_constructs_inside_error_nodes_count():
    root = fixture("toy", "fn f() { let x = 1; }").document.parse.root
    program, end = root.children
    for damaged in (error_node([program, end]), error_node([end.after([program])])):
        assert shape(outline_of(damaged, language("toy").roles)) == [("f", ["x"])]


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("bison", "%token A B\n%%\ns: A t ;\nt: B ;"),
        ("cup", "terminal A, B; non terminal s, t;\ns ::= A t ;\nt ::= B ;"),
        ("errok", "%token A /a/ B /b/\n%%\ns : A t ;\nt : B ;"),
        ("rustlr", "terminals A B\nnonterminals s t\ntopsym s\ns --> A t\nt --> B"),
    ],
)
def test_terminals_are_told_from_nonterminals(name, text):
    for document, _, _ in clean_and_broken(name, text):
        listed = [(symbol.name, symbol.kind) for symbol in outline(document)][:4]
        assert listed == [
            ("A", "constant"),
            ("B", "constant"),
            ("s", "function"),
            ("t", "function"),
        ]
        found = {pair for pair in kinds(document) if pair[0] in ("A", "B", "s", "t")}
        assert found == {
            ("A", "enumMember"),
            ("B", "enumMember"),
            ("s", "function"),
            ("t", "function"),
        }


def test_skipped_tokens_keep_their_colours():
    document = fixture(
        "errok", "%token A /a/\n%%\ns : A ;\nt : ] ] A ) s /* c */ ] 'x' [ ] ;", True
    ).document
    found = kinds(document)
    assert found.count(("A", "enumMember")) == 3
    assert found.count(("s", "function")) == 2
    assert {("/* c */", "comment"), ("'x'", "string")} <= set(found)


def test_modes_and_options_do_not_look_undefined():
    found = kinds(fixture("errok", "%mode m 'b'\n%on main 'a' push m\n%%\ns : 'a' 'b' ;").document)
    assert {("m", "namespace"), ("main", "namespace"), ("push", "keyword")} <= set(found)


def test_a_name_has_the_kind_of_its_binding():
    for document, _, _ in clean_and_broken("toy", 'fn f(a) { let b = a.a; f(b, "s"); }'):
        named = [pair for pair in kinds(document) if pair[0].isalpha()]
        assert named == [
            *(("fn", "keyword"), ("f", "function"), ("a", "parameter"), ("let", "keyword")),
            *(("b", "variable"), ("a", "parameter"), ("a", "property")),
            *(("f", "function"), ("b", "variable")),
        ]
        declared = [document.text[h.start : h.end] for h in highlights(document) if h.declares]
        assert declared == ["f", "a", "b"]


def test_declaring_a_token_recolours_a_distant_use():
    text = "%token A\n%%\n" + "".join(f"r{n}: A ;\n" for n in range(600)) + "last: B"
    document = fixture("bison", text).document
    assert kinds(document)[-1] == ("B", "variable")
    assert kinds(document.edit(8, 8, " B"))[-1] == ("B", "enumMember")


def test_folds_leave_the_closer_visible():
    text = "# a\n# b\nfn f(a) {\n  do {\n    a; # c\n    # d\n  }\n}\nf(1,\n  2);"
    for document, _, _ in clean_and_broken("toy", text):
        assert folds(document) == [(0, 1, True), (2, 6, False), (3, 5, False)]


def test_each_arm_between_brackets_folds():
    document = fixture("lua", "if a then\n  f()\nelseif b then\n  g()\nelse\n  h()\nend\n").document
    assert [fold[:2] for fold in folds(document)] == [(0, 1), (2, 3), (4, 5)]


@pytest.mark.parametrize("declared", ["", '%brackets "if" "else" "end" %brackets "loop" "end"'])
def test_words_that_pair_up_fold_although_a_closer_repeats_its_opener(declared):
    rules = """%% s : t* ; t : 'x' | "loop" t* "end" "loop" | "if" t* ("else" t*)? "end" "if" ;"""
    text = "loop\n if\n  x\n else\n  x\n end if\n x\nend loop\n"
    document = fixture(declared + rules, text, False).document
    assert [fold[:2] for fold in folds(document)] == [(0, 6), (1, 2), (3, 4)]


def test_rules_and_host_code_fold():
    text = "%{\nint x;\n%}\n%%\n/* a\n b */\ns\n  : 'a' {\n    f();\n  }\n  | 'b'\n  ;"
    for document, _, _ in clean_and_broken("bison", text):
        assert folds(document) == [(0, 2, False), (4, 5, True), (6, 11, False), (7, 9, False)]


def test_selection_grows_by_the_tree():
    text = "let y = 0;\n«fn f() «{ «««g«(«««a$0b» + 1», 2»)»»;» h;» }»»"
    for document, cursor, ranges in clean_and_broken("toy", text):
        found = selection_spans(document, cursor)
        assert found[: len(ranges)] == ranges
        assert found[-1] == (0, len(document.text))


def test_selection_in_a_comment_starts_with_the_word():
    document, cursor, ranges = fixture("toy", "a;\n«# two «wo$0rds»»\nb;")
    assert selection_spans(document, cursor)[:2] == ranges


def test_deep_nesting_gets_bounded_answers():
    depth = 2000
    document = fixture("json", '{"a":' * depth + "1" + "}" * depth).document
    symbols, levels = outline(document), 1
    while symbols[0].children:
        symbols, levels = symbols[0].children, levels + 1
    assert (levels, len(symbols)) == (DEEPEST_OUTLINE, depth - DEEPEST_OUTLINE + 1)
    assert len(selection_spans(document, 5 * depth)) == MOST_SPANS
    assert len(highlights(document)) >= depth
    assert folds(document) == []


PROGRAM = "".join(
    f"# number {n}\nfn f{n}(a) {{\n  let x = a + g{n % 7};\n"
    f"  do {{ f{n + 1}(x); }}\n}}\nlet g{n} = 1;\n"
    for n in range(12)
)


def everything(document):
    in_scope = [completion(document, at) for at in range(0, len(document.text), 150)]
    return (
        outline(document),
        highlights(document),
        folds(document),
        undefined_names(document),
        in_scope,
    )


def test_answers_do_not_depend_on_edits_or_on_where_parts_are_cut(monkeypatch):
    chance = random.Random(1)
    monkeypatch.setattr(digests, "PART_WIDTH", 30)
    document = fixture("toy", PROGRAM).document
    for _ in range(15):
        start = chance.randrange(len(document.text))
        typed = chance.choice(["", "x", "}", "fn h(x) {", "let g3 = x;", "\n"])
        edited = document.edit(start, start + chance.randrange(4), typed)
        found = everything(edited)
        with monkeypatch.context() as whole:
            whole.setattr(digests, "PART_WIDTH", 1 << 30)
            assert found == everything(Document.parsed(edited.engine, edited.text))
        document = document if edited.parse.diagnostics else edited


def test_an_edit_colours_only_a_little_again():
    document = fixture("toy", PROGRAM * 100).document
    before = {id(run): run for run, _ in runs_of(document)}
    at = document.text.index("let x", len(document.text) // 2)
    after = [run for run, _ in runs_of(document.edit(at, at, "a; "))]
    fresh = sum(len(run.highlights) for run in after if id(run) not in before)
    assert 0 < fresh < sum(len(run.highlights) for run in after) / 20


def test_adjacent_lines_of_a_rustlr_rule_are_one_symbol():
    head = "terminals A\nnonterminals s t\ntopsym s\n"
    document, _, (name, whole) = fixture(
        "rustlr", head + "««s» --> A\ns --> t»\nt --> A A\ns -->\n"
    )
    assert shape(outline(document)) == ["A", "s", "t", "s"]
    assert outline(document)[1][2:6] == (*name, *whole)


def test_what_recovery_skipped_is_no_part_of_a_name():
    document, _, (name,) = fixture("lua", "function ] «a.b»() end", True)
    assert [(s.name, s.start, s.end) for s in outline(document)] == [("a.b", *name)]
