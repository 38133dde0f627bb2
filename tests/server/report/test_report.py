import json
from html.parser import HTMLParser

import pytest

from errok.cli import main
from errok.report.html import render
from errok_parser.tables import budget
from support.grammars import grammar_of

CALC = "%token NUM\n%expect 4\n%%\nsum: %empty | e ;\ne: NUM\n | e '+' e\n | e '<' e ;\n"


@pytest.fixture
def report(tmp_path, capsys, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(text, *options, name="g.y"):
        (tmp_path / name).write_text(text, encoding="utf-8")
        status = main(["report", *options, name])
        return status, *capsys.readouterr()

    return run


def test_json_counts_conflicts_whatever_expect_says(report):
    status, out, _ = report(CALC, "--format", "json")
    (file,) = json.loads(out)["files"]
    assert (status, file["path"]) == (0, "g.y")
    assert (file["states"], file["shift_reduce"], file["reduce_reduce"]) == (9, 4, 0)
    assert file["conflicts"][1] == {
        "kind": "shift-reduce",
        "token": "'<'",
        "line": 6,
        "prefix": ["e", "'+'", "e"],
        "state": 7,
    }
    assert file["rules"][0] == {
        "name": "sum",
        "nullable": True,
        "first": ["NUM"],
        "follow": ["$end"],
    }
    assert len(file["conflicts"]) == 4 and len(file["automaton"]) == 9
    for conflict in file["conflicts"]:
        state = 0
        for symbol in conflict["prefix"]:
            state = file["automaton"][state]["transitions"][symbol]
        assert state == conflict["state"]


def test_a_prefix_names_mid_rule_actions_as_the_automaton_does(report):
    _, out, _ = report("%%\ns: { a(); } e | { b(); } 'y' ; e: e e | 'x' ;", "--format", "json")
    (file,) = json.loads(out)["files"]
    assert file["conflicts"][0]["prefix"] == ["$@1", "e", "e"]
    assert {"$@1", "$@2"} <= set(file["automaton"][0]["transitions"])


def test_rustlr_counts_a_rule_and_token_once_and_has_no_state_after_the_end(report):
    text = "terminals + x y\nnonterminals S E\ntopsym S\nS --> E | y E + x y\nE --> E + E | x\n"
    _, out, _ = report(text, "--format", "json", name="g.grammar")
    (file,) = json.loads(out)["files"]
    assert [(c["token"], c["line"]) for c in file["conflicts"]] == [("+", 5)]
    assert file["states"] == len(file["automaton"]) == 11


def test_text(report):
    _, out, _ = report(CALC)
    lines = [" ".join(line.split()) for line in out.splitlines()]
    assert lines[0] == "g.y: 9 states, 4 shift/reduce conflicts, 0 reduce/reduce conflicts"
    assert {
        "ambiguous: `e '+' e • '+' e` has two trees",
        "sum (can be empty)",
        "FOLLOW $end '+' '<'",
        "State 8",
        "'+' '<' overruled: reduce e: e '+' e",
    } <= set(lines)


def test_control_characters_are_shown(report):
    _, out, _ = report('%%\ns: "\x1b[2J" ;')
    assert "\x1b" not in out and "[2J" in out


def test_a_faulty_grammar_gets_its_errors_instead(report):
    status, out, err = report("%%\ns: missing ;")
    assert (status, out) == (1, "") and "undefined-symbol" in err


def test_what_cannot_be_reported_on(report, monkeypatch):
    assert report("{}", name="g.json")[0] == 2
    assert report(CALC)[0] == 0
    monkeypatch.setattr(budget, "MAX_STATES", 5)
    status, _, err = report(CALC)
    assert status == 2 and "more than 5 states" in err


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.ids, self.links, self.text = [], [], [], ""
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)
        self.ids += [value for name, value in attributes if name == "id"]
        self.links += [value for name, value in attributes if name.endswith(("href", "src"))]

    def handle_data(self, data):
        self.text += data


def test_html_is_self_contained_and_linked(report, tmp_path):
    (tmp_path / "other.errok").write_text("%%\ns: (t ',')* t? | t ++ ';' '.' ; t: 'x' ;")
    page = Page(report(CALC, "--format", "html", "other.errok")[1])
    assert page.tags.count("svg") == 4 and page.tags.count("html") == 1
    assert len(set(page.ids)) == len(page.ids)
    assert page.links and {link.removeprefix("#") for link in page.links} <= set(page.ids)


def test_the_users_text_stays_text_in_html():
    token = '"<script>`&amp;</svg>"'
    page = Page(render(grammar_of(f"%%\ne: e {token} e | 'x' ;"), "<img src=x>"))
    assert not {"script", "img"} & set(page.tags)
    assert token in page.text and "<img src=x>" in page.text


def test_control_characters_are_spelled_out_in_html():
    html = render(grammar_of('%%\ne: e "\x1b[2J\x9b\u202e" e | "x" ;'), "a.y")
    assert r'"\x1b[2J\x9b\u202e"' in Page(html).text
    assert not {"\x1b", "\x9b", "\u202e"} & set(html)


def test_a_bundled_language_can_be_named(errok_command):
    [file] = errok_command("report", "--format", "json", "json").files
    assert file["path"] == "json" and "member" in [rule["name"] for rule in file["rules"]]
