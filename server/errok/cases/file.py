"""The text of a case file, read and written. docs/grammar.md describes the format."""

from __future__ import annotations

import re
import tomllib
from typing import NamedTuple

from errok.languages import RECOVERIES
from errok.lines import LINE_BREAK, line_break_of

SUFFIX = ".cases"
SECTIONS = ("tree", "outline", "diagnostics")

_TITLE = re.compile(r"(={3,})(?: (.*))?")


class CaseFileError(Exception):
    def __init__(self, message: str, line: int = 1) -> None:
        super().__init__(message)
        self.line = line


class Case(NamedTuple):
    title: str
    line: int  # of its title, from 1
    input: list[str]
    expected: dict[str, list[str]]  # the lines of each section that is given

    @property
    def text(self) -> str:
        return "".join(f"{line}\n" for line in self.input)


class CaseFile(NamedTuple):
    grammar: str  # as written
    recovery: str
    cases: list[Case]
    header: list[str]
    width: int  # of the markers: the first title sets it, so that inputs may hold shorter ones
    line_break: str

    def written(self) -> str:
        lines = list(self.header)
        for case in self.cases:
            lines += ["", f"{'=' * self.width} {case.title}".rstrip(), *case.input]
            for section, expected in case.expected.items():
                lines += [f"{'-' * self.width} {section}", *expected]
        return "".join(line + self.line_break for line in lines)


def read_cases(text: str) -> CaseFile:
    header: list[str] = []
    cases: list[Case] = []
    width = 0
    block = header
    for number, line in enumerate(LINE_BREAK.split(text), 1):
        title = _TITLE.fullmatch(line)
        marker, _, section = line.rstrip().partition(" ")
        if title and width in (0, len(title[1])):
            width = len(title[1])
            _drop_blank_end(block)
            block = []
            cases.append(Case((title[2] or "").strip(), number, block, {}))
        elif cases and marker == "-" * width and (section in SECTIONS or cases[-1].expected):
            if section not in SECTIONS or section in cases[-1].expected:
                names = ", ".join(f"`{name}`" for name in SECTIONS)
                raise CaseFileError(f"a case may have one section of each kind: {names}", number)
            _drop_blank_end(block)
            block = cases[-1].expected[section] = []
        else:
            block.append(line)
    _drop_blank_end(block)
    if not cases:
        raise CaseFileError("no cases: each begins with a line such as `=== its title`")
    return CaseFile(*_settings(header), cases, header, width, line_break_of(text))


def _drop_blank_end(block: list[str]) -> None:
    while block and not block[-1]:
        block.pop()


def _settings(header: list[str]) -> tuple[str, str]:
    try:
        settings = tomllib.loads("\n".join(header))
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        raise CaseFileError(f"the lines before the first case are not TOML: {error}") from None
    grammar, recovery = settings.pop("grammar", None), settings.pop("recovery", "resilient")
    if settings:
        raise CaseFileError(f"unknown setting `{next(iter(settings))}`")
    if not isinstance(grammar, str):
        raise CaseFileError('name the language before the first case: `grammar = "my.errok"`')
    if recovery not in RECOVERIES:
        raise CaseFileError(f"`recovery` must be one of {', '.join(RECOVERIES)}")
    return grammar, recovery
