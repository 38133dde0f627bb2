"""The samples of every dialect and bundled language, edited at random."""

import json
import re

import pytest

from errok.cli import main
from errok.cli.tree_output import tree_json
from errok.document import Document
from errok.languages import RECOVERIES
from errok.tree import Node, tree_of
from errok_grammar.bootstrap import DIALECTS
from errok_grammar.loading import load_bundled
from support.invariants import check_document, check_features_at, check_formatting
from support.random_edits import AWKWARD, SUFFIXES, edit_series, rounds, sample, word_edit


@pytest.mark.parametrize("language", SUFFIXES)
def test_an_edited_document_equals_a_fresh_one(language):
    for chance in rounds(2, "documents", language):
        text = sample(language).replace("\n", chance.choice(["\n", "\n", "\r\n", "\r"]))
        document = Document.parsed(load_bundled(language), text)
        for edit in edit_series(chance, text, 7):
            document = document.edit(*edit)
            if chance.random() < 0.8:  # what is never asked for is never cached
                check_document(document)
                for offset in (edit[0] + len(edit[2]), chance.randint(0, len(document.text))):
                    check_features_at(document, offset)


@pytest.mark.parametrize("language", SUFFIXES)
def test_lone_carriage_returns_give_the_same_findings(language):
    def findings(text):
        found = Document.parsed(load_bundled(language), text).diagnostics
        return [(each.code, each.start, each.end) for each in found]

    for chance in rounds(6, "line endings", language):
        start, end, new = word_edit(chance, sample(language), sample(language))
        text = (sample(language)[:start] + new + sample(language)[end:]).replace("\r", "")
        assert findings(text.replace("\n", "\r")) == findings(text), text


@pytest.mark.parametrize("dialect", DIALECTS)
def test_formatting_keeps_the_tokens(dialect):
    for chance in rounds(12, "formatting", dialect):
        text = sample(dialect)
        gaps = [at for at, character in enumerate(text) if character in " \n"]
        for at in sorted(chance.sample(gaps, chance.randint(1, 4)), reverse=True):
            new = chance.choice(["\n", "\n\n\n", "\t", "\f", " /* a */ ", " // b\n", " /* c\n */"])
            text = text[:at] + new + text[at + chance.randint(0, 1) :]
        check_formatting(Document.parsed(load_bundled(dialect), text))


@pytest.mark.parametrize("language", SUFFIXES)
def test_every_command_answers(language, tmp_path, capsys):
    path = tmp_path / f"mutant{SUFFIXES[language]}"
    commands = ["check", "check --format sarif", "outline --format json", "parse --format json"]
    if language in DIALECTS:
        commands += ["report --format json", "report --format html", "report", "format"]
    for chance in rounds(2, "commands", language):
        text = original = sample(language)
        for start, end, new in edit_series(chance, original, chance.randint(0, 2)):
            text = text[:start] + new.replace("\0", "?") + text[end:]
        start, end, new = word_edit(chance, text, original)
        path.write_bytes((text[:start] + new + text[end:]).encode())
        for command in commands:
            status = main([*command.split(), str(path)])
            out, err = capsys.readouterr()
            assert status in (0, 1), err
            if command.endswith(("json", "sarif")):
                assert json.loads(out)


@pytest.mark.parametrize("language", SUFFIXES)
def test_a_heap_of_the_samples_words_is_a_document(language):
    words = re.findall(r"%?\w+|[-=:<>]+|\S", sample(language))
    for chance in rounds(5, "heaps", language):
        head = sample(language)[: chance.choice([0, chance.randrange(len(sample(language)))])]
        heap = chance.choices([*words, *AWKWARD], k=chance.randint(1, 12))
        text = head + "".join(word + chance.choice(["", " ", " ", "\n"]) for word in heap)
        document = Document.parsed(load_bundled(language), text)
        check_document(document)
        check_features_at(document, chance.randint(len(head), len(text)))
        check_document(document.edit(chance.randint(len(head), len(text)), len(text), ""))


def as_json(element):
    if isinstance(element, Node):
        return {"symbol": element.symbol, "children": list(map(as_json, element.children))}
    flags = {flag: True for flag in ("trivia", "missing") if getattr(element, flag)}
    return {"symbol": element.symbol, "text": element.text, **flags}


@pytest.mark.parametrize("language", SUFFIXES)
def test_the_command_prints_the_tree_that_python_is_given(language):
    for chance in rounds(4, "trees", language):
        text = sample(language)[: chance.choice([None, None, 200, 0])]
        for start, end, new in edit_series(chance, sample(language), chance.randint(0, 6)):
            text = text[:start] + new + text[end:]
        for recovery in RECOVERIES:
            document = Document.parsed(load_bundled(language), text, recovery=recovery)
            assert json.loads("".join(tree_json(document))) == as_json(tree_of(document))
