from pathlib import Path

import pytest

from errok_grammar import bootstrap
from errok_grammar.loading import bundled_source, compile_grammar


@pytest.mark.parametrize("name", bootstrap.DIALECTS)
def test_the_generated_data_is_fresh_and_loses_nothing(name):
    is_fresh = Path(bootstrap.data_path(name)).read_text("utf-8") == bootstrap.regenerated(name)
    assert is_fresh, "run `python -m errok_grammar.bootstrap`"
    assert bootstrap.read(name) == compile_grammar(bundled_source(name).grammar)


def test_the_data_of_a_changed_grammar_is_passed_over(monkeypatch):
    monkeypatch.setattr(bootstrap, "grammar_text", lambda name: "%% changed : 'a' ;")
    assert bootstrap.read("bison") is None
