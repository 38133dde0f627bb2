"""The same text in other parsers: a full parse in Lark and PLY, a keystroke in tree-sitter."""

from __future__ import annotations

import gc
import time
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from types import SimpleNamespace
from typing import Any

import tree_sitter
import tree_sitter_lua
from lark import Lark
from ply import lex, yacc

import errok
from timing.samples import Typing
from timing.table import Row, shown

_RUNS = 5


def full_parse_row(language: str, title: str, text: str, cpu: bool) -> Row:
    ours = errok.load(language)
    if any(found.severity == "error" for found in ours.parse(text).diagnostics):
        raise SystemExit(f"the {title} text has errors")
    grammar = Path(__file__).with_name(f"{language}.lark").read_text()
    lark = Lark(grammar, parser="lalr", lexer="basic")
    parsers = (ours.parse, lark.parse, _ply_parser(lark))
    # In turns, so that a busy moment does not fall on one of them alone.
    rounds = [[_parse_time(parse, text, cpu) for parse in parsers] for _ in range(_RUNS)]
    own, by_lark, by_ply = map(min, zip(*rounds, strict=True))
    remark = f"Lark {shown(by_lark)}, PLY {shown(by_ply)}"
    return Row(f"Full parse of {title}, {len(text) // 1000} kB", own, by_lark, remark)


def _parse_time(parse: Callable[[str], object], text: str, cpu: bool) -> float:
    """errok turns the collector off while it parses, so the others get the same help."""
    now = time.process_time if cpu else time.perf_counter
    gc.disable()
    started = now()
    tree = parse(text)
    seconds = now() - started
    del tree
    gc.enable()
    return seconds


def _ply_parser(lark: Lark) -> Callable[[str], object]:
    """A PLY parser with Lark's tokens and productions, which builds a tree of tuples."""
    spec: dict[str, Any] = {"__file__": __file__, "start": "start"}
    spec["t_error"] = spec["p_error"] = _refuse
    spec["tokens"] = [terminal.name for terminal in lark.terminals]
    keywords = {t.pattern.value: t.name for t in lark.terminals if t.pattern.value.isalpha()}

    def name(token: Any) -> Any:
        token.type = keywords.get(token.value, "NAME")
        return token

    for terminal in lark.terminals:
        pattern = terminal.pattern.to_regexp()
        if terminal.name == "NAME":
            spec["t_NAME"] = lex.TOKEN(pattern)(name)
        elif terminal.name in lark.ignore_tokens:
            spec[f"t_ignore_{terminal.name}"] = pattern
        elif "NAME" not in spec["tokens"] or terminal.name not in keywords.values():
            spec[f"t_{terminal.name}"] = pattern

    def build(production: Any) -> None:
        production[0] = (production.slice[0].type, *production[1:])

    # Of two reductions PLY takes the earlier, and Lark the one with the higher priority.
    rules = sorted(lark.rules, key=lambda rule: -(rule.options.priority or 0))
    build.__doc__ = "\n".join(
        f"{rule.origin.name} : {' '.join(symbol.name for symbol in rule.expansion)}"
        for rule in rules
    )
    module, quiet = SimpleNamespace(**spec, p_any=build), yacc.NullLogger()
    lexer = lex.lex(module, reflags=0, errorlog=quiet)
    parser = yacc.yacc(module=module, write_tables=False, debug=False, errorlog=quiet)
    return lambda text: parser.parse(text, lexer)


def _refuse(token: object) -> None:
    raise SystemExit(f"PLY cannot parse the text, at {token}")


def tree_sitter_keystrokes(text: str, typings: Iterable[Typing]) -> Iterator[float]:
    """The time to edit the tree and parse again, in this process, with no protocol around it."""
    parser = tree_sitter.Parser(tree_sitter.Language(tree_sitter_lua.language()))
    for offset, keys in typings:
        before, after = text[:offset].encode(), text[offset:].encode()
        tree = parser.parse(before + after)
        for key in keys:
            start, old_point = len(before), _end_point(before)
            before += key.encode()
            source, new_point = before + after, _end_point(before)
            started = time.process_time()
            tree.edit(start, start, len(before), old_point, old_point, new_point)
            tree = parser.parse(source, tree)
            yield time.process_time() - started


def _end_point(source: bytes) -> tuple[int, int]:
    return source.count(b"\n"), len(source) - source.rfind(b"\n") - 1
