"""The bundled grammars are sound, and JSON and Lua agree with their own tools."""

import json
import subprocess
from pathlib import Path

import pytest

from errok_grammar.analysis import analyse, usefulness
from errok_grammar.loading import BUNDLED, bundled_source, load_bundled
from support import outside_programs
from support.grammars import accepts

# fmt: off
JSON_TEXTS = [
    "0", "-0", "-0.0e-0", "1E5", "01", "1.", ".5", "+1", "-", "1e", "0x1", "1 2", "", " \r\n1\t",
    '""', '"\\/"', '"\\uD834"', '"\\u12"', '"\\a"', '"\t"', '"\x7f é"', '"a\nb"', "'a'", '"\\"',
    "[]", "[,]", "[1,]", "[1 2]", "[[]", "[]]", "{}", '{"a"}', '{"a":}', "{1:2}", '{"a":1,}',
    "true", "True", "nul", "nulll", "truefalse", "\f1", "\u00a01", "[1]//", "[/**/]",
]
LUA_VALUES = [
    "3.", ".5", "3e-2", "0xA.8p1", "0x.1", "0xe+1", "3x", "1..2", "1e", "0x", "0x1p", "1.2.3",
    r'"\255"', r'"\256"', r'"\0011"', r'"\9a"', r'"\25\25"', r'"\x4"', r'"\x4F"', r'"\q"',
    r'"\u{}"', r'"\u{7FFFFFFF}"', r'"\u{80000000}"', '"a\\z \n b"', "'a\\\nb'", "'a\\\r\nb'",
    "'a\nb'", "[==[ ]] ]=] ]==]", "[=[ ]]", "[=", "a[ [[k]] ]", "[[a]=]]", "[=[]]=]",
    "{1, 2; 3,}", "{,}", "{a = 1, [2] = 3, b}", "{a.b = 1}", "'a':len()", "~-#not a // b >> c",
    "a != b",
]
LUA_TEXTS = [
    "--[[\n]] x = 1", "--[[ ]] x", "--[=[ ]]", "--[= x", "--[", "--", "---[[\nx = 1",
    "--[==[\n]==]", "#!/usr/bin/lua\nreturn", "return;", "return; x = 1", "return 1,", ";;;",
    "x", "x.y", "(x)", "(x)()", "(x) = 1", "(x).y = 1", "f() = 1", "f().x, y = 1", "f{}''[[]]",
    "a:b", "a:b.c()", "local a <const>, b <close> = 1", "local a.b", "local function a.b() end",
    "local", "function a.b:c(x, ...) end", "function a:b.c() end", "function f(..., x) end",
    "function() end", "for i = 1, 2, 3 do end", "for i = 1 do end", "for a, b = 1, 2 do end",
    "for a, b in c, d do end", "repeat return until x", "if a then elseif b then else end",
    "if a then else else end", "goto a ::a::", "goto = 1", "x += 1", "é = 1",
]
# fmt: on


@pytest.mark.parametrize("name", BUNDLED)
def test_a_bundled_grammar_passes_the_checks_that_loading_skips(name):
    source = bundled_source(name)
    found = [*source.diagnostics, *usefulness.check(source.grammar), *analyse(source.grammar)]
    assert [d.message for d in found if d.severity in ("error", "warning")] == []


def test_json_agrees_with_python():
    def is_json(text):
        try:
            json.loads(text)
        except ValueError:
            return False
        return True

    language = load_bundled("json")
    assert [text for text in JSON_TEXTS if accepts(language, text) != is_json(text)] == []


def disagreements_with_luac(texts):
    luac = outside_programs.require("luac5.4")

    def is_lua(text):
        done = subprocess.run([luac, "-p", "-"], input=text.encode(), capture_output=True)
        return done.returncode == 0

    language = load_bundled("lua")
    return [text[:80] for text in texts if accepts(language, text) != is_lua(text)]


def test_lua_agrees_with_luac():
    assert disagreements_with_luac([*LUA_TEXTS, *(f"x = {value}" for value in LUA_VALUES)]) == []


def test_lua_agrees_with_luac_on_neovims_runtime():
    paths = sorted(Path("/usr/share/nvim/runtime").rglob("*.lua"))
    if not paths:
        outside_programs.absent("neovim-runtime is not installed")
    assert disagreements_with_luac([path.read_text("utf-8") for path in paths]) == []
