"""Fixtures for editor features: `$0` is the cursor, and «guillemets» mark the expected ranges."""

import re
from functools import cache
from typing import NamedTuple

from errok.document import Document
from errok.features.highlighting import Highlight, runs_of
from errok_grammar.loading import BUNDLED, compile_language, load_bundled
from support.grammars import source_in

# A small language with every kind of role.
TOY = r"""
%token NUMBER /[0-9]+/
%token NAME   /[A-Za-z_]\w*/
%token STRING /"[^"\n]*"/
%skip /\s+/
%skip COMMENT /#[^\n]*/
%brackets '(' ')'
%brackets '{' '}'
%highlight comment COMMENT
%highlight number NUMBER
%highlight string STRING
%highlight property expr[field]
%outline function function[name]
%outline variable binding[NAME]
%scope function block
%bind function  function[name]
%bind parameter parameter[NAME]
%bind variable  binding[NAME] after
%bind type      alias[NAME] in types
%use  expr[variable]
%use  expr[cast] in types
%undefined error
%predefined "print"
%predefined "int" in types
%left '+'
%left "as" '(' '.'
%%
program   : statement* ;
statement : function | binding | alias | block | "return" expr ';' | expr ';' | error ';' ;
function  : "fn" NAME[name] '(' parameter ** ',' ')' '{' statement* '}' ;
block     : "do" '{' statement* '}' ;
parameter : NAME ;
binding   : "let" NAME '=' expr ';' ;
alias     : "type" NAME ';' ;
expr      : expr '+' expr | expr '(' expr ** ',' ')' | expr '.' NAME[field] | expr "as" NAME[cast]
          | '(' expr ')' | '(' error ')' | NUMBER | STRING | NAME[variable] ;
"""


class Fixture(NamedTuple):
    document: Document
    cursor: int | None
    ranges: list[tuple[int, int]]


@cache
def language(name):
    """A bundled language, `toy`, or the text of a grammar."""
    if name in BUNDLED:
        return load_bundled(name)
    return compile_language(source_in("errok", TOY if name == "toy" else name))


def unmarked(marked):
    """The text, the cursor and the ranges."""
    text, cursor, opened, ranges = "", None, [], []
    for piece in re.split(r"(\$0|«|»)", marked):
        if piece == "$0":
            cursor = len(text)
        elif piece == "«":
            opened.append(len(text))
        elif piece == "»":
            ranges.append((opened.pop(), len(text)))
        else:
            text += piece
    return text, cursor, ranges


def fixture(name, marked, broken=None, path=None):
    """If `broken` is given, the text must have a syntax error, or must not."""
    text, cursor, ranges = unmarked(marked)
    document = Document.parsed(language(name), text, path and str(path))
    if broken is not None:
        assert any(found.code == "syntax" for found in document.diagnostics) == broken
    return Fixture(document, cursor, ranges)


# For each language, a slip to put at its end.
_SLIPS = {
    "bison": "\nslipped: ] 'q' ;\n",
    "cup": "\nslipped ::= , ;\n",
    "errok": "\nslipped : ] 'q' ;\n",
    "rustlr": "\nslipped without an arrow\n",
    "toy": "\n1 + + 2;\n",
}


def clean_and_broken(name, marked):
    """The fixture as it is, and with a syntax error after it."""
    return [fixture(name, marked, False), fixture(name, marked + _SLIPS[name], True)]


def spans(found):
    return [(each.start, each.end) for each in found]


def highlights(document):
    """Those of all runs, placed in the text."""
    return [
        Highlight(base + start, base + end, kind, declares)
        for run, base in runs_of(document)
        for start, end, kind, declares in run.highlights
    ]
