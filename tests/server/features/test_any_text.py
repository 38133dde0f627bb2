"""Every feature, anywhere in text that random edits have broken, gives a well-formed answer."""

import random

import pytest

from errok.document import Document
from support.features import TOY, language
from support.invariants import check_document, check_features_at

SAMPLES = {
    "bison": """%{ int x; %}
%union { int n; }
%token <n> NUM "number" // digits
%type <n> e
%left '+'
%%
s[r]: e { $<n>r = $e; } | s { f(); }[m] e ';' { g(@m, $3); }
e: NUM | e[a] '+' e %prec '+' { $$ = $a + $3; } | error ;
%%
int y;
""",
    "cup": """import a.b.*;
terminal Integer NUM; terminal PLUS; /* two */
non terminal Integer e;
precedence left PLUS;
e ::= NUM:n {: RESULT = n; :} | e:a PLUS e:b {: RESULT = a + bleft; :} %prec PLUS ;
""",
    "errok": TOY,
    "rustlr": """terminals + , ( )
valterminal NUM i64
lexterminal BAR |
nonterminal e i64
topsym e
left + 10
e --> NUM:n { n } | e:a + e:b { a + b } # sum
e ==> ( e<,+>:v ) { v[0] }
  | BAR (e BAR)*
  <==
""",
    "json": '{"a": [1, {"": null}], "b": "c"}\n',
    "lua": "local a = 1 -- one\nfunction t.f(b, ...)\n  for i = a, b do print(i) end\nend\n",
    "minic": "int n;\nint f(int a) {\n  if (a) { return f(a - n); } /* c */\n  return 0;\n}\n",
    "toy": 'fn f(a) {\n  let b = a + "s"; # c\n  do { f(b).x; }\n}\ntype T;\nf(1) as T;\n',
}


def slipped(document, chance):
    """The document after one random edit, and where that ends."""
    text = document.text
    start, other = chance.randrange(len(text) + 1), chance.randrange(len(text) + 1)
    typed = chance.choice(["", " ", "\n", text[other : other + chance.randrange(1, 9)]])
    end = min(start + chance.choice([0, 1, 5]), len(text))
    return document.edit(start, end, typed), start + len(typed)


@pytest.mark.parametrize("name", SAMPLES)
def test_after_random_slips(name):
    chance = random.Random(1)
    clean = Document.parsed(language(name), SAMPLES[name])
    assert not clean.parse.diagnostics
    for _ in range(12):
        document, at = slipped(clean, chance)
        check_document(document)
        for offset in (at, 0, len(document.text), chance.randrange(len(document.text))):
            check_features_at(document, offset)


@pytest.mark.parametrize("name", SAMPLES)
@pytest.mark.parametrize("text", ["", "\n", "\ufeff", "x"])
def test_in_next_to_no_text(name, text):
    document = Document.parsed(language(name), text)
    check_document(document)
    check_features_at(document, len(text))
