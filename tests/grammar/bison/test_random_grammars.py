"""Small grammars thrown together from parts that often clash get the real Bison's verdict."""

import random

from support.bison import errors_in, run_bison

DECLARATIONS = """
    %token A | %token B "b" | %token <i> C | %token <i> A B | %token A 300 | %token B 300
    | %token C 0 | %token A 43 | %token '+' "plus" | %token A "b" | %token B _("b") | %token t
    | %left A | %left '+' B | %right "b" | %nonassoc <s> C | %precedence D | %left u | %left error
    | %type <i> s | %type <s> t | %type <i> t u | %type <i> "b" | %type s | %type <i> '+'
    | %nterm t | %nterm <i> u | %nterm A | %start t | %start s t | %start z
    | %union { int i; } | %destructor { free ($$); } <i> | %destructor { $<i>$; } <*>
    | %printer { } <> | %printer { } B "b" | %destructor { } z | %glr-parser | %token error 256
"""
ITEMS = """
    A | A | B | C | "b" | '+' | s | t | t | u | error | A[a] | t[a] | t[t] | t[x.y] | { } | { }[m]
    | { $$ = 1; } | { $1; } | { $2; } | { $<i>1; } | { $<i>$; } | <i>{ $$; } | { $a; } | { $t.x; }
    | { $[x.y]; } | { $x.y; } | { $m; } | { @s; } | { $s; } | { $r; } | { @3; } | { $0; } | { $A; }
    | { $<i>-1; } | %empty | %prec A | %prec D | %prec t | %dprec 1 | %merge <f> | %?{ $1 }
"""


def random_grammar(rng):
    def some(parts, most):
        return [part.strip() for part in rng.choices(parts.split("|"), k=rng.randint(0, most))]

    declarations = [*some(DECLARATIONS, 3), rng.choice(["%token A B C", "%token <i> A B C"])]
    rng.shuffle(declarations)
    head = rng.choice(["s", "s[r]"])
    rules = [f"{head}: 'k' |", *some(ITEMS, 4), "t: 'j' |", *some(ITEMS, 1), "u: 'u' ;"]
    return "\n".join([*declarations, "%%", *rules, ""])


def test_verdicts_agree(tmp_path):
    rng = random.Random(1)
    verdicts = []
    for _ in range(300):
        text = random_grammar(rng)
        refused, output = run_bison(text, tmp_path, "-fsyntax-only")
        assert bool(errors_in(text)) == refused, text + output
        verdicts.append(refused)
    assert 60 < sum(verdicts) < 240
