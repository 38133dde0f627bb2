"""The texts that are measured, and what is typed into them and where."""

from __future__ import annotations

import json
import re
from collections.abc import Sequence
from itertools import cycle
from pathlib import Path
from random import Random
from typing import NamedTuple

from errok.document import Document
from errok_grammar.loading import load_bundled
from errok_grammar.model import Grammar

_ACTION = '{\n\t\t\t$$ = make_node($3, "name", @1); /* new */\n\t\t}'
_LUA_STATEMENT = 'if count > 0 then local s = format("%d", {count, 2}) end\n'
_MINIC_STATEMENT = "if (total > 0) { total = step(total, 2); }\n"


class Typing(NamedTuple):
    offset: int
    keys: str


def model_of(text: str) -> Grammar:
    source = Document.parsed(load_bundled("bison"), text).source
    assert source is not None
    return source.grammar


def new_alternatives(grammar: Grammar) -> list[Typing]:
    """In the middle of the three largest rules, and of five spread from the first to the last."""
    rules = grammar.rules
    largest = sorted(rules, key=lambda rule: rule.span.start - rule.span.end)[:3]
    spaced = [rules[(len(rules) - 1) * step // 4] for step in range(5)]
    token = [s.name for s in grammar.symbols.values() if s.terminal and s.name.isupper()][-1]
    return [
        Typing(
            rule.alternatives[len(rule.alternatives) // 2].span.end,
            f"\n\t| {token} '(' {rule.name.text} ')' {_ACTION}",
        )
        for rule in (*largest, *spaced)
    ]


def new_declarations(grammar: Grammar) -> list[Typing]:
    """A line before the first `%token`, and two names in the longest list of tokens."""
    lists = [each for each in grammar.declarations if each.kind == "token"]
    longest = max(lists, key=lambda each: len(each.entries)).entries
    return [
        Typing(lists[0].span.start, '%token <str> NEW_TOKEN "new token"\n'),
        Typing(longest[len(longest) // 2].name.span.start, "NEW_KEYWORD OTHER_KEYWORD "),
    ]


def new_rule(grammar: Grammar) -> Typing:
    rule = grammar.rules[len(grammar.rules) // 2]
    return Typing(rule.span.start, f"a_new_rule_name: {rule.name.text} {{ }}\n\t;\n\n")


def multiplied(text: str, grammar: Grammar, times: int) -> str:
    """A grammar with renamed copies of all its rules, each reachable after a token of its own."""
    head, rules, *_ = re.split(r"(?m)^%%", text)
    names = {rule.name.text for rule in grammar.rules}
    types = "\n".join(text[slice(*d.span)] for d in grammar.declarations if d.kind == "type")

    def renamed(part: str, copy: int) -> str:
        return re.sub(r"(?<![%<\w])\w+", lambda w: w[0] + f"_{copy}" * (w[0] in names), part)

    copies = range(1, times)
    head += "".join(f"%token COPY_{n}\n{renamed(types, n)}\n" for n in copies)
    starts = "".join(f"\n\t| COPY_{n} {grammar.starts[0]}_{n} {{ }}" for n in copies)
    top = f"all_copies: {grammar.starts[0]} {{ }}{starts}\n\t;\n"
    return f"{head}%%\n{top}{rules}{''.join(renamed(rules, n) for n in copies)}"


def small_grammar() -> str:
    """A Bison grammar of 100 lines: statements, with expressions at eight levels of precedence."""
    levels = range(8)
    lines = ["%union { int number; }", "%token <number> NUMBER NAME", "%type <number> e0 e8"]
    for n in levels:
        lines += [f"%token PLUS{n} MINUS{n} SET{n}", f"%type <number> e{n}" * bool(n)]
    lines += ["%%", "file: %empty | file statement ;", "statement: error ';' { yyerrok; } ;"]
    for n in levels:
        lines += [f"statement: NAME SET{n} e0 ';' {{ store($1, $3, {n}); }} ;", ""]
        lines += [f"e{n}", f"  : e{n + 1}", f"  | e{n} PLUS{n} e{n + 1} {{ $$ = $1 + $3; }}"]
        lines += [f"  | e{n} MINUS{n} e{n + 1} {{ $$ = $1 - $3; }}", "  ;", "", ""]
    lines += ["e8", "  : NUMBER", "  | NAME { $$ = load($1); }", "  | '(' e0 ')' { $$ = $2; }"]
    return "\n".join([*lines, "  ;", "%%", ""])


def lua_text(paths: Sequence[Path], lines: int) -> str:
    """The files in turn, each as a `do` block, until there are that many lines."""
    text = ""
    for path in cycle(paths):
        if text.count("\n") >= lines:
            break
        text += f"do\n{path.read_text(encoding='utf-8')}\nend\n"
    return text


def new_lua_statements(text: str) -> list[Typing]:
    """Before three `local`s spread over the text, at any depth."""
    starts = [found.start(1) for found in re.finditer(r"(?m)^[ \t]*(local) \w+ =", text)]
    return [Typing(starts[len(starts) * step // 4], _LUA_STATEMENT) for step in (1, 2, 3)]


def minic_text(lines: int) -> str:
    """Functions that call one another, in a language that reports undefined names."""
    body = "    int total = a;\n" + "    total = step(total, b) + 1;\n" * 6 + "    return total;\n"
    names = ["step", *(f"step{n}" for n in range(1, lines // 10))]
    return "".join(f"int {name}(int a, int b) {{\n{body}}}\n" for name in names)


def new_minic_statement(text: str) -> Typing:
    return Typing(text.index("return", len(text) // 2), _MINIC_STATEMENT)


def json_text(records: int) -> str:
    random = Random(1)

    def record(number: int) -> object:
        place = {"x": random.random(), "y": random.randrange(1000)}
        tags = [f"tag {random.randrange(99)}" for _ in range(random.randrange(5))]
        return {"id": number, "name": f"item {number}", "at": place, "tags": tags, "next": None}

    return json.dumps([record(number) for number in range(records)], indent=2)
