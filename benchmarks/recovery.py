"""How often a slip costs one error, in the right place, and nothing of the outline.

    python benchmarks/recovery.py lua|json|bison FILE... [--count 300] [--seed 1]

docs/recovery.md explains the score. It needs `pip install '.[bench]'`, and luac5.4 or bison.
"""

from __future__ import annotations

import argparse
import importlib
from collections.abc import Callable, Iterator
from functools import cache, partial
from pathlib import Path
from random import Random
from typing import NamedTuple

import tree_sitter
from slips import Broken, broken_copy, has_syntax_error, words_of

from errok.document import Document
from errok_grammar.loading import load_bundled

STRATEGIES = ("resilient", "bison", "cup", "rustlr", "panic")
Lines = tuple[int, int]


class Reading(NamedTuple):
    errors: list[list[Lines]]  # each error's own lines, then those of its first related place
    outline: dict[tuple[str, int], int | None]  # by name and line, the parent's line


Reader = Callable[[str], list[Reading]]


def read_with_errok(language: str, recovery: str, text: str) -> list[Reading]:
    document = Document.parsed(load_bundled(language), text, recovery=recovery)
    line_of = document.lines.line_of
    errors = [
        [(line_of(place.start), line_of(place.end)) for place in (found, *found.related[:1])]
        for found in document.diagnostics
        if found.severity == "error"
    ]
    outline: dict[tuple[str, int], int | None] = {}
    pending = [(symbol, None) for symbol in document.outline]
    while pending:
        symbol, parent = pending.pop()
        if symbol.kind in ("function", "method", "key"):
            outline[symbol.name, line_of(symbol.start)] = parent
            parent = line_of(symbol.start)
        pending += [(child, parent) for child in symbol.children]
    return [Reading(errors, outline)]


def read_with_tree_sitter(language: str, text: str) -> list[Reading]:
    """Its error nodes nest, so it gets two readings: the outermost ones and the innermost."""
    grammar = tree_sitter.Language(importlib.import_module(f"tree_sitter_{language}").language())
    faults, outline = [], {}
    pending = [(tree_sitter.Parser(grammar).parse(text.encode()).root_node, None, 0)]
    while pending:
        node, parent, depth = pending.pop()
        field = {"function_declaration": "name", "pair": "key"}.get(node.type)
        name = node.child_by_field_name(field) if field else None
        if name:
            outline[name.text.decode(errors="replace"), name.start_point.row] = parent
            parent = name.start_point.row
        if node.is_error or node.is_missing:
            is_innermost = not any(child.has_error for child in node.children)
            faults.append(([(node.start_point.row, node.end_point.row)], not depth, is_innermost))
            depth += 1
        pending += [(child, parent, depth) for child in node.children]
    return [Reading([fault[0] for fault in faults if fault[n]], outline) for n in (1, 2)]


def is_clean(broken: Broken, reading: Reading, before: Reading) -> bool:
    places = [lines for error in reading.errors for lines in error if lines[1] - lines[0] < 3]
    is_located = all(any(abs(first - n) <= 1 for first, _ in places) for n in broken.lines)
    keeps_outline = all(
        key in reading.outline and (reading.outline[key] == parent or parent in broken.lines)
        for key, parent in before.outline.items()
        if key[1] not in broken.lines
    )
    return len(reading.errors) == len(broken.lines) and is_located and keeps_outline


def broken_files(
    language: str, texts: list[str], slips: int, count: int, seed: int
) -> Iterator[Broken]:
    chance = Random(seed)
    words = cache(partial(words_of, language))
    for _ in range(count * 5):
        text = chance.choice(texts)
        broken = broken_copy(chance, language, text, words(text), slips)
        if broken:
            yield broken
            count -= 1
        if not count:
            return


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("language", choices=("lua", "json", "bison"))
    parser.add_argument("files", nargs="+", type=Path)
    parser.add_argument("--count", type=int, default=300)
    parser.add_argument("--seed", type=int, default=1)
    args = parser.parse_args()
    language = args.language
    readers: dict[str, Reader] = {s: partial(read_with_errok, language, s) for s in STRATEGIES}
    if language != "bison":
        readers["tree-sitter"] = partial(read_with_tree_sitter, language)
    texts = [path.read_text("utf-8", "replace") for path in sorted(args.files)]
    texts = [text for text in texts if not has_syntax_error(language, text)]
    texts = [text for text in texts if not readers["resilient"](text)[0].errors]
    for slips in (1, 3):
        files = list(broken_files(language, texts, slips, args.count, args.seed))
        print(f"{language}: {len(files)} copies of {len(texts)} files, {slips} slips in each")
        for name, read in readers.items():
            read_original = cache(read)
            clean = sum(
                any(is_clean(file, now, read_original(file.original)[0]) for now in read(file.text))
                for file in files
            )
            print(f"  {name:12} {clean / max(len(files), 1):6.1%}", flush=True)


if __name__ == "__main__":
    main()
