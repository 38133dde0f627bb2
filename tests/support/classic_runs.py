"""Runs a grammar of any dialect on a text, and puts the result in a form that tests can read."""

from functools import cache
from pathlib import Path
from typing import NamedTuple

from errok_grammar.dialects import dialect_of_path
from errok_grammar.loading import compile_language, load_bundled
from errok_grammar.source import GrammarSource
from errok_parser.rules import END, ERROR
from errok_parser.trace import trace_parse
from errok_parser.tree import MISSING, Node, Token
from errok_parser.walk import leaves_of, text_of
from support.grammars import source_in

GRAMMARS = Path(__file__).parents[1] / "parser" / "classic" / "grammars"


@cache
def parser_for(grammar, dialect="errok"):
    return compile_language(source_in(dialect, grammar)).parser


@cache
def fixture(name, old="", new=""):
    """The parser of a file in `GRAMMARS`, perhaps with a piece of it or of an import replaced."""
    originals = []

    def read(path):
        originals.append(Path(path).read_text(encoding="utf-8"))
        return originals[-1].replace(old, new)

    path, dialect = str(GRAMMARS / name), dialect_of_path(name)
    parse = load_bundled(dialect).parser.parse(read(path))
    parser = compile_language(GrammarSource(dialect, parse, path, read)).parser
    assert any(old in text for text in originals)
    return parser


class Run(NamedTuple):
    parse: object
    steps: list

    @property
    def marked(self):
        """The text, with `^` before each token that was reported."""
        text = self.parse.text
        for diagnostic in reversed(self.parse.diagnostics):
            if diagnostic.code == "syntax":
                text = f"{text[: diagnostic.start]}^{text[diagnostic.start :]}"
        return text

    @property
    def kept(self):
        """The tokens: `[...]` holds what was popped or discarded, and `+` stands for a new one."""
        words, pending = [], [self.parse.root]
        while pending:
            element = pending.pop()
            if isinstance(element, Token):
                words += [_bracketed(piece) for piece in element.trivia if isinstance(piece, Node)]
                if element.symbol != END:
                    words.append("+" if element.flaw == MISSING else element.text)
            elif element.symbol == ERROR:
                words.append(_bracketed(element))
            else:
                pending += reversed(element.children)
        return " ".join(words)

    @property
    def messages(self):
        return [diagnostic.message for diagnostic in self.parse.diagnostics]

    @property
    def actions(self):
        """Without the numbers of states."""
        return [step.action.split(", go to ")[0] for step in self.steps]


def run(parser, text, recovery, sync=3):
    parse, steps = trace_parse(parser, text, recovery, sync)
    assert text_of(parse.root) == text
    assert parse.root.width == len(text)
    return Run(parse, steps)


def _bracketed(error):
    return f"[{' '.join(token.text for token, _, trivia in leaves_of(error) if not trivia)}]"
