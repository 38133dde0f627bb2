"""What Bison looks for in host code: `$` and `@`, and C's strings and comments that hide them.

It reads every host language as C, so a C++ digit separator or a raw string of several lines is an
unclosed quote to it, and it refuses the file.
"""

from __future__ import annotations

import re
from typing import NamedTuple

from errok_grammar.model import Name, Reference
from errok_parser.diagnostics import Diagnostic, Span

_SPLICE = r"\\[ \t\f\v]*(?:\r\n?|\n)"
_OPAQUE = rf"""
      "(?:[^"\\\r\n]++|{_SPLICE}|\\(?:{_SPLICE})*+.)*+"
    | '(?:[^'\\\r\n]++|{_SPLICE}|\\(?:{_SPLICE})*+.)*+'
    | /(?:{_SPLICE})*+\*(?s:.*?)\*(?:{_SPLICE})*+/
    | /(?:{_SPLICE})*+/(?:[^\\\r\n]++|{_SPLICE}|\\)*+
"""
_UNCLOSED = r"""(?P<unclosed>["']|/\*)"""
_NAME = r"[A-Za-z_.][A-Za-z0-9_.-]*+"
# After a dot or a dash, the rest of a name without brackets is host code: `$sum.left`.
_REFERENCE = rf"""
    (?P<sigil>\$(?:<(?P<tag>(?:->|[^\r\n>$]){{0,300}}?[^-])>)?|@)
    (?:(?P<plain>\$|-?[0-9]+|[A-Za-z_][A-Za-z0-9_]*|(?=\.))|\[(?P<bracketed>{_NAME})\])
"""
# The lookahead in front lets `re` pass other characters without trying each choice.
_IN_ACTION = re.compile(
    rf"""(?=[$@"'/y])
    (?: {_REFERENCE} | {_OPAQUE} | {_UNCLOSED}
      | (?P<stray>[$@]) | (?P<call>\byy(?:errok|clearin)\b))""",
    re.VERBOSE,
)
_UP_TO_UNCLOSED = re.compile(rf"""(?:[^"'/]++|{_OPAQUE}|/(?!\*))*+{_UNCLOSED}""", re.VERBOSE)


class Scan(NamedTuple):
    references: tuple[Reference, ...]
    strays: list[Span]  # a `$` or `@` that refers to nothing
    calls: list[str]  # "yyerrok" and "yyclearin"
    unclosed: tuple[Diagnostic, ...]  # as from `unclosed_in`


def bare_code(code: str) -> str:
    """Without its strings and comments."""
    return re.sub(_OPAQUE, " ", code, flags=re.VERBOSE)


def scan_action(code: str, offset: int) -> Scan:
    """Stops at an unclosed quote or comment. It meets every `$1` of a file, and so is dense."""
    new = tuple.__new__
    references: list[Reference] = []
    strays: list[Span] = []
    calls: list[str] = []
    for found in _IN_ACTION.finditer(code):
        group = found.lastgroup
        if group is None:
            continue
        start, end = found.span()
        span = new(Span, (offset + start, offset + end))
        if group == "plain" or group == "bracketed":
            first, last = found.span(group)
            target = new(Name, (found[group], new(Span, (offset + first, offset + last))))
            tag = found["tag"] and Name(found["tag"], Span(*found.span("tag")).shifted(offset))
            references.append(new(Reference, (span, code[start], target, tag)))
        elif group == "stray":
            strays.append(span)
        elif group == "unclosed":
            return Scan(tuple(references), strays, calls, _unclosed(found, offset))
        else:
            calls.append(found[0])
    return Scan(tuple(references), strays, calls, ())


def unclosed_in(code: str, offset: int) -> tuple[Diagnostic, ...]:
    """The first quote or comment that is never closed, if there is one."""
    found = _UP_TO_UNCLOSED.match(code)
    return _unclosed(found, offset) if found else ()


def _unclosed(found: re.Match[str], offset: int) -> tuple[Diagnostic, ...]:
    code = found.string
    opener, (start, end) = found["unclosed"], found.span("unclosed")
    notes: tuple[str, ...] = ()
    if opener == "/*":
        message = "missing `*/` to close this comment"
    else:
        message = f"missing closing `{opener}` on this line"
        if opener == "'" and code[start - 1 : start].isdigit():
            notes = ("Bison takes a digit separator for a quote",)
        elif code[start - 1 : end] == 'R"':
            notes = ("Bison does not know raw strings, so one must end on its first line",)
    return (Diagnostic("error", "syntax", message, offset + start, offset + end, notes=notes),)


def without_opaque(code: str) -> str:
    """The code with its comments blanked out, and its strings filled in."""
    return re.sub(_OPAQUE, lambda found: " _"[found[0][0] != "/"] * len(found[0]), code, flags=re.X)


def inside(block: str) -> str:
    """A block of code without its delimiters, which recovery may have left out."""
    if block.startswith("%{"):
        return block[2:].removesuffix("%}")
    if block.startswith("%?"):
        block = block[2:].lstrip()
    return block.removeprefix("{").removesuffix("}")
