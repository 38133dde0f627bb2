"""What a word is in the Java of CUP's actions or the Rust of rustlr's, judged by its neighbours."""

from __future__ import annotations

import re
from collections.abc import Iterator

from errok_grammar.model import Name
from errok_grammar.source import GrammarSource
from errok_parser.diagnostics import Span

_LOOK_BACK = 2000  # characters; enough for the fields of one struct
_JAVA_METHOD = re.compile(r"\s*\(")
_RUST_PATH_OR_MACRO = re.compile(r"::(?!<)|![(\[{]")
_FIELD_NAME = re.compile(r"\s*:(?!:)")
_FIELD_END = re.compile(r"\s*[,}]")
_STRING = r'"(?:[^"\\]|\\.)*"'
_STRING_OR_BRACKET = re.compile(rf"{_STRING}|'(?:[^'\\]|\\.)'|[(\[{{}}\])]")
_STRUCT_NAME = re.compile(r"\b[A-Z]\w*\s*\Z")
# In `if x == None { y }` the braces are a block.
_CONDITION = re.compile(r"\b(?:if|while|match|for)\b(?:[^;{}=]|=(?!>))*\Z")
_MACRO_STRING = re.compile(rf"\w!\((?:[^\"()]*,)?\s*({_STRING})")
_CAPTURE = re.compile(r"\{\{|\{([^\W\d]\w*)[:}]")
_PATTERN = re.compile(r":(?:\w*@([^@{\r\n]*)@|(\([^\s{]*\)))")
_BINDING = re.compile(rf"{_STRING}|'[^']*'|\b(?!(?:mut|ref|true|false|_)\b)([a-z_]\w*)\b(?![(:])")


def is_variable(source: GrammarSource, action: Span, word: Span) -> bool:
    """Methods, macros, modules and fields may share a label's name."""
    text = source.text
    if source.dialect.name == "cup":
        return not _JAVA_METHOD.match(text, word.end, action.end)
    is_field = _FIELD_NAME.match(text, word.end) and _starts_field(text, action, word)
    return not (is_field or _RUST_PATH_OR_MACRO.match(text, word.end))


def is_shorthand(source: GrammarSource, action: Span, word: Span) -> bool:
    """In Rust's `Call { name, args }` each word is both a field and a variable."""
    is_alone = source.dialect.name == "rustlr" and _FIELD_END.match(source.text, word.end)
    return bool(is_alone) and _starts_field(source.text, action, word)


def _starts_field(text: str, action: Span, word: Span) -> bool:
    before = text[max(action.start + 1, word.start - _LOOK_BACK) : word.start]
    if not before.rstrip().endswith(("{", ",")):
        return False
    opened: list[int] = []
    for part in _STRING_OR_BRACKET.finditer(before):
        if part[0] in "([{":
            opened.append(part.start())
        elif part[0] in ")]}":
            del opened[-1:]
    if not opened or before[opened[-1]] != "{":
        return False
    head = before[: opened[-1]]
    return bool(_STRUCT_NAME.search(head)) and not _CONDITION.search(head)


def format_captures(text: str, action: Span) -> Iterator[Name]:
    """The variables that Rust's macros take from a string, as in `format!("{name}")`."""
    for string in _MACRO_STRING.finditer(text, *action):
        for capture in _CAPTURE.finditer(text, *string.span(1)):
            if capture[1]:
                yield Name(capture[1], Span(*capture.span(1)))


def pattern_variables(text: str, symbol_end: int) -> Iterator[Name]:
    """Those that rustlr binds in `E:(a,b)` or `E:@Seq(mut v)@`, unless it has fields or a guard."""
    pattern = _PATTERN.match(text, symbol_end)
    if pattern and "if" not in pattern[0].split():
        for word in _BINDING.finditer(text, *pattern.span(pattern.lastindex or 0)):
            if word[1]:
                yield Name(word[1], Span(*word.span(1)))
