"""Grammars given as text: read, analysed, compiled and tried on inputs."""

import os

from errok.changes import applied
from errok_grammar.analysis import analyse
from errok_grammar.dialects import dialect_of_path
from errok_grammar.loading import compile_language, load_bundled
from errok_grammar.source import GrammarSource
from errok_parser.tree import Token
from errok_parser.walk import children_of


def source_of(text, name="main.errok", others=None):
    """`others` holds the text of each file that may be imported, by its relative path."""
    files = {os.path.abspath(path): text for path, text in {name: text, **(others or {})}.items()}

    def read(path):
        if path not in files:
            raise FileNotFoundError("no such file")
        return files[path]

    dialect = dialect_of_path(name)
    parse = load_bundled(dialect).parser.parse(text)
    return GrammarSource(dialect, parse, os.path.abspath(name), read)


def source_in(dialect, text):
    """Of a text that is in no file, and so imports nothing."""
    return GrammarSource(dialect, load_bundled(dialect).parser.parse(text))


def grammar_of(text, dialect="bison"):
    source = source_in(dialect, text)
    assert not [found for found in source.diagnostics if found.severity == "error"], text
    return source.grammar


def findings(text, dialect="bison", codes=None):
    found = analyse(grammar_of(text, dialect))
    return [each for each in found if codes is None or each.code in codes]


def marked(text, place):
    return text[place.start : place.end]


def fixed(text, fix):
    return applied(text, fix.edits)


def compiled(text, name="main.errok", others=None):
    return compile_language(source_of(text, name, others))


def accepts(language, text):
    return not language.parser.parse(text).diagnostics


def shape(language, text):
    """The tokens of a valid text, with parentheses around each node that has several children."""

    def written(element):
        if isinstance(element, Token):
            return element.text
        parts = [written(child.element) for child in children_of(element)]
        return parts[0] if len(parts) == 1 else f"({' '.join(parts)})"

    parse = language.parser.parse(text)
    assert not parse.diagnostics
    return written(parse.root.children[0])
