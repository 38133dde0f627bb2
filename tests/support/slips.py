"""Texts in which `$0` marks where each syntax error starts."""

from errok_grammar.loading import load_bundled
from support.invariants import check_invariants


def errors_in(language, marked):
    language = load_bundled(language) if isinstance(language, str) else language
    first, *others = marked.split("$0")
    parse = language.parser.parse("".join([first, *others]))
    check_invariants(parse)
    starts = [len(first) + sum(map(len, others[:count])) for count in range(len(others))]
    assert [error.start for error in parse.diagnostics] == starts, parse.diagnostics
    return parse.diagnostics
