"""The small grammars of the case files, crossed with one another.

Between them they use and misuse every declaration, so their offspring reach checks, tables and
lexers in combinations that nobody wrote down.
"""

import re
from functools import cache
from pathlib import Path

import pytest

from errok.checking import analysed, is_ready_for_analysis
from errok.document import Document
from errok.languages import RECOVERIES
from errok.report.facts import Report
from errok.report.html import page
from errok_grammar.bootstrap import DIALECTS
from errok_grammar.loading import GrammarError, compile_language, load_bundled
from errok_parser.walk import text_of
from support.invariants import check_document, check_features_at
from support.random_edits import rounds, word_edit

CASE_FILES = {
    "bison": "bison/cases/*.txt",
    "cup": "dialects/cup*.cases",
    "rustlr": "dialects/rustlr*.cases",
    "errok": "*/[em]*.cases",
}


@cache
def parents(dialect):
    paths = sorted((Path(__file__).parents[1] / "grammar").glob(CASE_FILES[dialect]))
    case = re.compile(r"^==+= [^\n]*\n(.*?)(?=^==+= |^--+- |\Z)", re.MULTILINE | re.DOTALL)
    texts = [text for path in paths for text in case.findall(path.read_text("utf-8"))]
    texts = [re.sub(r"(?m)^// *\^.*\n", "", text) for text in texts if "%import" not in text]
    return [text for text in texts if not load_bundled(dialect).parser.parse(text).diagnostics]


def crossed(chance, dialect):
    """It is reached by edits, so that what is kept from version to version is tried too."""
    document = Document.parsed(load_bundled(dialect), chance.choice(parents(dialect)))
    for _ in range(chance.randint(1, 3)):
        assert all(each.message for each in document.diagnostics)
        other = chance.choice([document.text, chance.choice(parents(dialect))])
        document = document.edit(*word_edit(chance, document.text, other))
    return document


@pytest.mark.parametrize("dialect", DIALECTS)
def test_a_grammar_is_checked_and_then_refused_or_run(dialect):
    for chance in rounds(40, "crossed", dialect):
        document = crossed(chance, dialect)
        check_document(document)
        check_features_at(document, chance.randint(0, len(document.text)))
        if not is_ready_for_analysis(document):
            continue
        grammar = document.source.grammar
        found = analysed(grammar)
        assert all(0 <= each.start <= each.end <= len(document.text) for each in found)
        if not any(each.severity == "error" for each in found):
            assert page([("crossed", Report(grammar))])
        try:
            language = compile_language(document.source)
        except GrammarError as refusal:
            assert str(refusal)
            continue
        text = " ".join(chance.choices(re.findall(r"\w+|\S", document.text) or "x", k=6))
        for recovery in RECOVERIES:
            assert text_of(language.parser.parse(text, recovery).root) == text
