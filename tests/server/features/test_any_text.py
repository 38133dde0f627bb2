"""Every feature, anywhere in text that random edits have broken, gives a well-formed answer."""

import random
from contextlib import suppress
from itertools import pairwise

import pytest

from errok.document import Document
from errok.features.card import as_markdown
from errok.features.completion import completion
from errok.features.edits import applied
from errok.features.fixes import fixes_in
from errok.features.folding import folds
from errok.features.formatting import FormatError, format_edits
from errok.features.grammar.annotations import use_counts, value_hints
from errok.features.grammar.calls import caller_at, incoming_calls, outgoing_calls
from errok.features.highlighting import highlights
from errok.features.hover import hover
from errok.features.navigation import entity_at
from errok.features.rename import RenameError, rename
from errok.features.selection import selection_spans
from errok_parser.diagnostics import Span
from feature_fixtures import TOY, language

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


def assert_apart(spans, size):
    """In order, without overlap, and inside the text."""
    ends = [0, *(end for span in spans for end in (span.start, span.end)), size]
    assert ends == sorted(ends)


def ask_at(document, offset):
    size = len(document.text)
    spans = selection_spans(document, offset)
    assert spans[0].start <= offset <= spans[0].end
    assert all(
        outer.start <= inner.start <= inner.end <= outer.end for inner, outer in pairwise(spans)
    )
    assert (
        document.lines.start_of(document.lines.line_of(offset))
        <= completion(document, offset).start
        <= offset
    )
    if found := hover(document, offset):
        assert found[0].start <= offset <= found[0].end and as_markdown(found[1])
    if entity := entity_at(document, offset):
        assert_apart(entity.mentions, size)
        assert any(each.start == entity.asked.start for each in entity.mentions)
        with suppress(RenameError):
            edits = rename(document, offset, "fresh")[None]
            assert {document.text[edit.start : edit.end] for edit in edits} == {entity.name}
    if document.source and (caller := caller_at(document.source, offset)):
        for calls in (incoming_calls, outgoing_calls):
            assert all(call.spans for call in calls(document.source, caller.rule.name.text))


def ask_whole(document):
    whole = Span(0, len(document.text))
    assert_apart(highlights(document), whole.end)
    assert all(first < last < len(document.lines) for first, last, _ in folds(document))
    pending = list(document.outline)
    for symbol in pending:
        assert symbol.full_start <= symbol.start < symbol.end <= symbol.full_end
        pending += symbol.children
    for _, fix in fixes_in(document, document.diagnostics, whole):
        assert_apart(sorted(fix.edits), whole.end)
    if document.source:
        assert all(hint.label for hint in value_hints(document.source, whole))
        assert all(lens.name.span.end <= whole.end for lens in use_counts(document.source))
        try:
            once = applied(document.text, format_edits(document))
        except FormatError as error:
            assert error.cause
        else:
            assert format_edits(Document.parsed(document.engine, once)) == []


@pytest.mark.parametrize("name", SAMPLES)
def test_after_random_slips(name):
    chance = random.Random(1)
    clean = Document.parsed(language(name), SAMPLES[name])
    assert not clean.parse.diagnostics
    for _ in range(12):
        document, at = slipped(clean, chance)
        ask_whole(document)
        for offset in (at, 0, len(document.text), chance.randrange(len(document.text))):
            ask_at(document, offset)


@pytest.mark.parametrize("name", SAMPLES)
@pytest.mark.parametrize("text", ["", "\n", "\ufeff", "x"])
def test_in_next_to_no_text(name, text):
    document = Document.parsed(language(name), text)
    ask_whole(document)
    ask_at(document, len(text))
