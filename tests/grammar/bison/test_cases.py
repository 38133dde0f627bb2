"""The grammars in cases/, each with its findings as comments under their lines."""

import re
from pathlib import Path

import pytest

from errok.changes import applied
from errok.features.fixes import with_newline
from support.bison import run_bison, source_of

ANNOTATION = re.compile(r"^// *\^.*\n", re.MULTILINE)
CASES = {
    f"{path.stem}: {name}": text
    for path in sorted((Path(__file__).parent / "cases").glob("*.txt"))
    for name, text in re.findall(r"(?ms)^=== (.*?)\n(.*?)(?=^=== |\Z)", path.read_text("utf-8"))
}
every_case = pytest.mark.parametrize("name", CASES)


def plain(name):
    return ANNOTATION.sub("", CASES[name])


def annotated(text):
    found, result, start = source_of(text).diagnostics, "", 0
    for line in text.splitlines(keepends=True):
        result += line
        for each in found:
            if start <= each.start < start + len(line):
                carets = " " * (each.start - start - 2) + "^" * (each.end - each.start)
                result += f"//{carets} {each.severity}[{each.code}]: {each.message}\n"
        start += len(line)
    return result


@every_case
def test_findings(name):
    assert annotated(plain(name)) == CASES[name]


@every_case
def test_bison_agrees(name, tmp_path):
    text = plain(name)
    found = source_of(text).diagnostics
    needs_flag = any("another language" in note for each in found for note in each.notes)
    if needs_flag:
        assert run_bison(text, tmp_path)[0]
        assert not run_bison(text, tmp_path, "--language=c++")[0]
        return
    refused, output = run_bison(text, tmp_path)
    severities = {each.severity for each in found}
    assert refused == ("error" in severities), output
    if "warning" in severities and not refused:
        assert "warning" in output


@every_case
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_each_fix_mends_its_finding(name, newline):
    text = plain(name).replace("\n", newline)
    before = source_of(text).diagnostics
    assert len(before) == len(ANNOTATION.findall(CASES[name]))
    for finding in before:
        for fix in finding.fixes:
            mended = applied(text, with_newline(fix, newline).edits)
            after = source_of(mended)
            assert not after.parse.diagnostics, mended
            assert not set("\r\n").intersection(mended.replace(newline, ""))
            same = [each for each in after.diagnostics if each.message == finding.message]
            assert len(same) < sum(each.message == finding.message for each in before), fix.title
