import pytest

from errok.report.facts import Report
from errok_grammar.analysis import analyse, fingerprint
from errok_parser.tables import budget
from support.grammars import findings, fixed, grammar_of, marked

CONFLICTS = ("shift-reduce", "reduce-reduce")
OPERATORS = "%token NUM\n%%\ne: e '+' e { add(); } | e '*' e | '-' e | NUM ;\n"


def test_operators_without_precedence_are_one_message():
    (found,) = findings(OPERATORS)
    assert (found.severity, found.code) == ("warning", "shift-reduce")
    assert found.message == (
        "6 shift/reduce conflicts on `'+'` and `'*'`: "
        "no precedence says how the operators of `e` group"
    )
    assert found.notes[:3] == (
        "ambiguous: `e '+' e • '+' e` has two trees",
        "reducing: `[e: [e: e '+' e •] '+' e]`",
        "shifting (chosen): `[e: e '+' [e: e • '+' e]]`",
    )
    assert marked(OPERATORS, found) == "e '+' e"
    assert {marked(OPERATORS, place) for place in found.related} == {"e '+' e", "e '*' e", "'-' e"}


@pytest.mark.parametrize(
    ("rules", "place", "cause"),
    [
        ("s: 'i' s | 'i' s 'e' s | 'x' ;", "'i' s", "a dangling `'e'`"),
        ("s: 'i' s t | 'x' ; t: %empty | 'e' s ;", "%empty", "a dangling `'e'`"),
        ("s: { go(); } 'a' 'b' | 'a' 'c' ;", "{ go(); }", "this action must run before"),
        ("s: a | b ; a: 'x' ; b: 'x' ;", "'x'", "`a` and `b` both match `'x'`"),
        ("s: o 'a' 'b' | 'a' ; o: %empty | 'o' ;", "%empty", "too early whether `o` is empty"),
        ("s: t 'a' 'b' | 'x' 'a' ; t: 'x' ;", "'x'", "one token cannot decide whether `t` ends"),
        ("s: o o 'a' ; o: %empty | 'o' ;", "%empty", "nothing decides whether `o` is empty"),
        ("l: %empty | l i ; i: %empty | 'x' ;", "%empty", "`l` repeats `i`, which can be empty"),
        ("l: %empty | 'x' | l 'x' ;", "%empty", "two ways to match a single item"),
        ("l: %empty | 'x' | 'x' l ;", "%empty", "two ways to match a single item"),
        ("s: { go(); } 'a' | 'a' ;", "{ go(); }", "nothing decides whether this action runs"),
        ("l: l l | 'x' ;", "l l", "how a row of `l` groups"),
        ("s: t | 'x' ; t: s ;", "s", "`t` can consist of nothing but itself"),
        ("s: '1' a 'x' | '1' b 'y' | '2' a 'y' | '2' b 'x' ; a: 'q' ; b: 'q' ;", "'q'", "LALR"),
    ],
)
def test_the_usual_causes_are_named(rules, place, cause):
    text = f"%%\n{rules}"
    (found,) = findings(text, codes=CONFLICTS)
    assert cause in found.message
    assert marked(text, found) == place
    assert "•" in found.notes[0] and "$@" not in str(found)


@pytest.mark.parametrize(
    ("rules", "cure", "cured"),
    [
        ("l: %empty | 'x' | l 'x' ;", "drop `l: 'x'`", "l: %empty | l 'x' ;"),
        (
            "s: l 'x' 'z' ; l: %empty | 'x' 'y' l ;",
            "make `l` left-recursive",
            "s: l 'x' 'z' ; l: %empty | l 'x' 'y' ;",
        ),
        (
            "s: o 'a' 'b' | 'a' ; o: %empty | 'o' ;",
            "twice, with it and without",
            "s: o 'a' 'b' | 'a' 'b' | 'a' ; o: 'o' ;",
        ),
        ("s: o o 'a' ; o: %empty | 'o' ;", "with a token", "s: o ',' o 'a' ; o: %empty | 'o' ;"),
        ("s: 'x' | 'x' ;", "drop one of the two alternatives", "s: 'x' ;"),
    ],
)
def test_the_advice_cures_the_conflict(rules, cure, cured):
    (found,) = findings(f"%%\n{rules}", codes=CONFLICTS)
    assert cure in found.notes[-1]
    assert not findings(f"%%\n{cured}")


@pytest.mark.parametrize(
    ("dialect", "text", "chosen"),
    [
        ("bison", "%%\ns: a | b ; a: 'x' ; b: 'x' ;", ["one reading (chosen): `[s: [a: 'x' •]]`"]),
        ("bison", "%glr-parser\n%%\ne: e '+' e | 'x' ;", []),
        (
            "rustlr",
            "terminals - ! n\nnonterminal E\ntopsym E\nleft - 5\nE --> - E | E ! | n\n",
            ["reducing (chosen): `[E: [E: - E •] !]`"],
        ),
    ],
)
def test_the_reading_that_the_parser_takes_is_marked(dialect, text, chosen):
    (found,) = findings(text, dialect, CONFLICTS)
    assert [note for note in found.notes if "(chosen)" in note] == chosen


def test_tokens_are_spelled_as_the_rules_spell_them():
    (found,) = findings('%token PLUS "+" NUM "number"\n%%\ne: e "+" e | NUM ;')
    assert found.notes[0] == 'ambiguous: `e "+" e • "+" e` has two trees'


@pytest.mark.parametrize(
    ("rules", "words"),
    [
        ("s: (item ',')* (item ',' 'b')* ; item: 'a' ;", None),
        ("s: item* 'k'? item+ ; item: 'a' ;", "`item+` ends"),
        ("s: item* 'k'? item* ; item: 'a' ;", "`item*` ends"),
        ("s: 'i' s ('e' s)? | 'x' ;", "a dangling `'e'`"),
        ("s: e ; e: e ('+' | '-') e | 'x' ;", "the operators of `e`"),
    ],
)
def test_lists_and_groups_keep_their_spelling(rules, words):
    found = findings(f"%%\n{rules}", "errok", CONFLICTS)
    told = " ".join(text for each in found for text in (each.message, *each.notes))
    assert "$@" not in told
    assert words in told if words else not found


CUP = "terminal PLUS, TIMES, IF, ELSE, NUM;\nnon terminal e;\n"
RUSTLR = "terminals + * if else num\nnonterminal E\ntopsym E\n"


@pytest.mark.parametrize(
    ("dialect", "text"),
    [
        ("bison", OPERATORS),
        ("bison", "%%\ne: e '+' e | 'x' ;"),
        ("bison", "%left '*'\n%%\ne: e '+' e | e '*' e | e '^' e | 'x' ;"),
        ("bison", "%%\ns: 'i' s | 'i' s 'e' s | 'x' ;"),
        ("bison", "%precedence 'e'\n%%\ns: 'i' s | 'i' s 'e' s | 'x' ;"),
        ("bison", "%precedence 'i'\n%%\ns: 'i' s | 'i' s 'e' s | 'x' ;"),
        ("bison", "%expect 0\n%%\ne: e '+' e | 'x' ;"),
        ("bison", "%glr-parser\n%%\ne: e '+' e | 'x' | 'x' ;"),
        ("errok", "%token NUM /[0-9]+/\n%%\ne: e ('+' | '*') e | NUM ;"),
        ("errok", "%%\ns: a | b ; a: 'x' ; b: 'x' ;"),
        ("cup", CUP + "e ::= e PLUS e | e TIMES e | NUM ;"),
        ("cup", CUP + "start with e;\ne ::= IF e | IF e ELSE e | NUM ;"),
        ("rustlr", RUSTLR + "E --> E + E | E * E | num\n"),
        ("rustlr", RUSTLR + "left * 50\nE --> E + E | E * E | num\n"),
        ("rustlr", RUSTLR + "E --> if E | if E else E | num\n"),
    ],
)
def test_each_fix_cures_its_conflict(dialect, text):
    for found in (before := findings(text, dialect, CONFLICTS)):
        assert found.fixes
        for fix in found.fixes:
            after = findings(fixed(text, fix), dialect, CONFLICTS)
            assert found.code not in {each.code for each in after}, fixed(text, fix)
    assert before


def test_declared_precedence_follows_custom():
    text = "%left '*'\n%%\ne: e '^' e | e '*' e | e '+' e | e '=' e | 'x' ;"
    (found,) = findings(text, codes=CONFLICTS)
    assert fixed(text, found.fixes[0]).startswith("%right '='\n%left '+'\n%left '*'\n%right '^'\n")


def test_a_sign_is_declared_tight_and_a_binder_loose():
    text = "%left '*'\n%%\ne: e '*' e | '-' e | 'f' 'x' '.' e | 'x' ;"
    (found,) = findings(text, codes=CONFLICTS)
    assert "declare `'-'` and `'.'` with" in found.notes[-1]
    assert fixed(text, found.fixes[0]).startswith("%right '.'\n%left '*'\n%right '-'\n")


@pytest.mark.parametrize("else_level", ["", "%precedence 'e'\n", "%precedence 'i'\n"])
def test_the_cure_for_a_dangling_else_shifts(else_level):
    """Were it to reduce, the two states after `'e'` would be cut off."""
    text = f"{else_level}%%\ns: 'i' s | 'i' s 'e' s | 'x' ;"
    (found,) = findings(text, codes=CONFLICTS)
    assert Report(grammar_of(fixed(text, found.fixes[0]))).state_count == 8


@pytest.mark.parametrize("else_level", ["", "%precedence 'e'\n", "%precedence 'i'\n"])
def test_the_cure_for_operators_lets_a_dangling_else_shift(else_level):
    text = f"{else_level}%%\ns: s '+' s | 'i' s | 'i' s 'e' s | 'x' ;"
    operators = findings(text, codes=CONFLICTS)[0]
    assert "operators" in operators.message
    cured = fixed(text, operators.fixes[0])
    assert not findings(cured, codes=CONFLICTS)
    assert Report(grammar_of(cured)).state_count == Report(grammar_of(text)).state_count


def test_no_fix_is_offered_that_would_not_cure():
    (found,) = findings("%%\ne: e op e | 'x' ; op: '+' | '-' ;")
    assert [fix.title for fix in found.fixes] == ["declare `%expect 2`"]
    (found,) = findings("%%\ns: 'x' | 'x' ;", codes=CONFLICTS)
    assert not found.fixes


def test_expected_conflicts_are_silent_and_a_wrong_count_is_an_error():
    assert not findings("%expect 6\n" + OPERATORS)
    error, explanation = findings(text := "%expect 2\n" + OPERATORS)
    assert (error.severity, marked(text, error)) == ("error", "%expect 2")
    assert error.message == "6 shift/reduce conflicts found, 2 expected"
    assert explanation.severity == "warning"


def test_cup_expects_at_most_a_number():
    grammar = grammar_of(CUP + "e ::= e PLUS e | e TIMES e | NUM ;", "cup")
    assert [len(analyse(grammar._replace(expect=n))) for n in (None, 3, 4, 5)] == [1, 1, 0, 0]


def test_an_outsized_automaton_is_one_message(monkeypatch):
    grammar = grammar_of(OPERATORS)
    monkeypatch.setattr(budget, "MAX_STATES", 5)
    (found,) = analyse(grammar)
    assert found.code == "limit" and "more than 5 states" in found.message


def test_progress_rises():
    shares = []
    analyse(grammar_of(OPERATORS), lambda stage, share: shares.append(share))
    assert len(shares) > 1 and shares == sorted(shares)


def test_the_fingerprint_sees_only_what_matters():
    def of(text):
        return fingerprint(grammar_of(text))

    assert of(OPERATORS) == of("/* sums */\n" + OPERATORS.replace("add()", "plus(1)"))
    changes = ("%expect 6\n", "%left '+'\n", "%glr-parser\n", "%define lr.type ielr\n", "")
    assert len({of(change + OPERATORS) for change in changes}) == len(changes)
