"""Random grammars are checked, reported and formatted, and then parse random texts."""

import pytest

from errok.checking import analysed, is_ready_for_analysis
from errok.document import Document
from errok.languages import RECOVERIES
from errok_grammar.loading import GrammarError, compile_language, load_bundled
from errok_parser.trace import trace_parse
from errok_parser.walk import text_of
from support.invariants import check_document, check_features_at, check_formatting
from support.random_edits import edit_series, rounds, word_edit
from support.random_languages import RandomLanguage


def running_language(chance):
    while True:
        made = RandomLanguage(chance)
        try:
            return made, compile_language(Document.parsed(load_bundled("errok"), made.text).source)
        except GrammarError:
            continue


def test_a_grammar_runs_unless_its_check_finds_an_error():
    for chance in rounds(10, "grammars"):
        made = RandomLanguage(chance)
        document = Document.parsed(load_bundled("errok"), made.text)
        assert not document.parse.diagnostics
        if chance.random() < 0.6:
            document = document.edit(*word_edit(chance, made.text, made.text))
        check_formatting(document)
        found = document.diagnostics
        if is_ready_for_analysis(document):
            found = found + analysed(document.source.grammar)
        assert all(0 <= each.start <= each.end <= len(document.text) for each in found)
        if any(each.severity == "error" for each in found):
            with pytest.raises(GrammarError):
                compile_language(document.source)
        else:
            text = made.sentence()
            assert text_of(compile_language(document.source).parser.parse(text).root) == text


def test_an_edited_document_equals_a_fresh_one():
    for chance in rounds(8, "edits"):
        made, language = running_language(chance)
        text = "".join(made.sentence() for _ in range(chance.choice([1, 2, 5]))) or "x"
        document = Document.parsed(language, text)
        for edit in edit_series(chance, text, 6):
            document = document.edit(*edit)
            check_document(document)
            for offset in (edit[0] + len(edit[2]), chance.randint(0, len(document.text))):
                check_features_at(document, offset)


def test_every_recovery_keeps_the_text_and_agrees_on_what_is_sound():
    for chance in rounds(10, "recoveries"):
        made, language = running_language(chance)
        text = made.sentence() or "x"
        for start, end, new in [*edit_series(chance, text, 3), (0, 0, "")]:
            verdicts = set()
            for recovery in RECOVERIES:
                document = Document.parsed(language, text, recovery=recovery)
                parse = document.parse
                assert text_of(parse.root) == text
                assert all(0 <= d.start <= d.end <= len(text) for d in document.diagnostics)
                assert all(text[s.start : s.end] == s.name for s in document.outline)
                traced, _ = trace_parse(language.parser, text, recovery)
                assert traced.diagnostics == parse.diagnostics
                verdicts.add(not parse.diagnostics)
            # Under Bison's recovery, `%yyclearin` drops a token of sound text too.
            assert len(verdicts) == 1 or "%yyclearin" in made.text
            text = text[:start] + new + text[end:]
