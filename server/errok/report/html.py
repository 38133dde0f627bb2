"""A report as one HTML page that loads nothing and runs nothing."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from html import escape

from errok.report.diagrams import diagram_svg
from errok.report.facts import Move, Report, move_text
from errok_grammar.analysis.spelling import DOT
from errok_grammar.model import Alternative, Grammar

_STYLE = """
:root { color-scheme: light dark; --ink: #1f2328; --paper: #fff; --faint: #656d76;
  --link: #0550ae; --token: #dafbe1; --rule: #ddf4ff; --bad: #b3261e; }
@media (prefers-color-scheme: dark) { :root { --ink: #e6edf3; --paper: #0d1117; --faint: #9198a1;
  --link: #79c0ff; --token: #12361f; --rule: #11304f; --bad: #ff8e86; } }
body { font: 15px/1.5 system-ui, sans-serif; color: var(--ink); background: var(--paper);
  max-width: 70rem; margin: 0 auto; padding: 1rem 1.5rem; }
a { color: var(--link); }
nav a { margin-right: 1rem; }
h2 { border-bottom: 1px solid var(--faint); margin-top: 2.5rem; }
h4 { margin-bottom: .3rem; }
code, pre, .moves, dd { font: 13px/1.6 ui-monospace, monospace; overflow-wrap: anywhere; }
pre { white-space: pre-wrap; margin: .3rem 0; }
section { content-visibility: auto; contain-intrinsic-size: auto 12rem; }
:target > h4 { background: var(--rule); }
dl { display: grid; grid-template-columns: 5rem 1fr; margin: 0; }
dt, .moves { color: var(--faint); }
dd { margin: 0; }
.moves { margin: 0 0 0 1.5rem; }
.moves b { color: var(--ink); font-weight: normal; }
.conflict { color: var(--bad); }
.diagram { overflow-x: auto; }
svg path { stroke: var(--ink); stroke-width: 1.5; fill: none; }
svg rect { stroke: var(--ink); stroke-width: 1.5; fill: var(--rule); }
svg .terminal rect { fill: var(--token); }
svg text { font: 13px ui-monospace, monospace; text-anchor: middle; fill: var(--ink); }
"""

# More transitions than this in all, and a state lists only its first few: a browser would choke.
_MOST_MOVES = 100_000
_FEW_MOVES = 12

# Spelled out, since a browser hides or obeys them, and so does a terminal that the page is put on.
_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")


def render(grammar: Grammar, title: str) -> str:
    """The page for one grammar. May raise `LimitError`."""
    return page([(title, Report(grammar))])


def page(reports: Sequence[tuple[str, Report]]) -> str:
    """The page for several grammars, each with its title."""
    parts = [
        '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f"<title>{escape(', '.join(title for title, _ in reports))}</title>",
        f"<style>{_STYLE}</style>\n</head>\n<body>",
    ]
    for index, (title, report) in enumerate(reports):
        parts += _Chapter(report, f"g{index}-" if index else "").parts(title)
    html = "\n".join((*parts, "</body>\n</html>\n"))
    return _CONTROL.sub(lambda found: found[0].encode("unicode_escape").decode(), html)


class _Chapter:
    """One grammar's part of the page. Its anchors are numbers, which need no escaping."""

    def __init__(self, report: Report, prefix: str) -> None:
        self.report, self.prefix = report, prefix

    def parts(self, title: str) -> Iterator[str]:
        report = self.report
        yield f"<h1>{escape(title)}</h1>\n<p>{escape(report.summary)}</p>"
        if report.caveat:
            yield f"<p>Note: {escape(report.caveat)}.</p>"
        sections = {"Rules": self._rules(), "States": self._states()}
        if report.conflicts:
            sections = {"Conflicts": self._conflicts(), **sections}
        links = (f'<a href="#{self.prefix}{name.lower()}">{name}</a>' for name in sections)
        yield f"<nav>{''.join(links)}</nav>"
        for name, content in sections.items():
            yield f'<h2 id="{self.prefix}{name.lower()}">{name}</h2>'
            yield from content

    def _state_link(self, number: int | None) -> str:
        return f'<a href="#{self.prefix}state-{number}">state {number}</a>'

    def _conflicts(self) -> Iterator[str]:
        for diagnostic in self.report.explanations():
            yield f'<h4 class="conflict">{_prose(diagnostic.message)}</h4>'
            yield f"<ul>{''.join(f'<li>{_prose(note)}</li>' for note in diagnostic.notes)}</ul>"
        yield "<details><summary>Each conflict</summary><ul>"
        for kind, state, token, _, prefix in self.report.conflicts:
            example = escape(" ".join((*prefix, DOT, token)))
            yield f"<li>{self._state_link(state)}, {kind}: <code>{example}</code></li>"
        yield "</ul></details>"

    def _rules(self) -> Iterator[str]:
        alternatives: dict[str, list[Alternative]] = {}
        for rule in self.report.grammar.rules:
            alternatives.setdefault(rule.name.text, []).extend(rule.alternatives)
        links = {name: f"#{self.prefix}rule-{index}" for index, name in enumerate(alternatives)}
        for name, nullable, first, follow in self.report.sets():
            yield f'<section id="{links[name][1:]}"><h4>{escape(name)}</h4>'
            yield f'<div class="diagram">{diagram_svg(alternatives[name], links)}</div>'
            yield f"<dl><dt>FIRST</dt><dd>{escape(' '.join(first))}{' %empty' * nullable}</dd>"
            yield f"<dt>FOLLOW</dt><dd>{escape(' '.join(follow))}</dd></dl></section>"

    def _states(self) -> Iterator[str]:
        states = list(self.report.states())
        is_large = sum(len(state.moves) for state in states) > _MOST_MOVES
        troubled = {conflict.state for conflict in self.report.conflicts}
        for number, kernel, moves in states:
            mark = ' <span class="conflict">has conflicts</span>' * (number in troubled)
            yield f'<section id="{self.prefix}state-{number}"><h4>State {number}{mark}</h4>'
            yield f"<pre>{escape(chr(10).join(kernel))}</pre>"
            transitions = [move for move in moves if move.target is not None]
            shown = moves
            if is_large and len(transitions) > _FEW_MOVES:
                shown = transitions[:_FEW_MOVES] + [m for m in moves if m.target is None]
            rows = [self._move(move) for move in shown]
            if omitted := len(moves) - len(shown):
                rows.append(f"and {omitted:,} more, which the text report lists")
            yield f'<p class="moves">{"<br>".join(rows)}</p></section>'

    def _move(self, move: Move) -> str:
        symbols = escape(" ".join(move.symbols)) or "(any token)"
        safe = move._replace(production=escape(move.production))
        row = f"<b>{symbols}</b> {move_text(safe, self._state_link(move.target))}"
        return f'<span class="conflict">{row}</span>' if move.overruled else row


def _prose(message: str) -> str:
    """A message, with what it has in backticks as code. A backtick token leaves it plain."""
    pieces = escape(message).split("`")
    if len(pieces) % 2 == 0:
        return escape(message)
    return "".join(f"<code>{piece}</code>" if i % 2 else piece for i, piece in enumerate(pieces))
