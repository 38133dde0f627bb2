"""An action whose lost `}` a later slip makes up for. `$0` marks where the `}` belongs."""

import pytest

from support.grammars import source_in


def errors_in(text):
    return [each for each in source_in("bison", text).diagnostics if each.severity == "error"]


@pytest.mark.parametrize(
    "marked",
    [
        "%%\na: b c { f();$0\n ;\nb: 'b' ;\nc: 'c' g(); }\n ;\n",
        "%%\na: 'a' { f();$0 // why\n | 'b' 'c' { g($2); }\n | 'd' 'e' 'f' h($3); }\n ;\n",
        "%param {int n$0\n%token A\n%%\na: A f(); }\n | A A ;\n",
    ],
)
def test_what_follows_from_it_is_one_error_at_the_lost_brace(marked):
    [error] = errors_in(marked.replace("$0", ""))
    assert (error.start, error.message) == (
        marked.index("$0"),
        "missing `}` at the end of this code",
    )


def test_what_bison_accepts_gets_no_error():
    assert not errors_in("%%\na: 'a' { f();\n | 'b' g(); }\n ;\n")


@pytest.mark.parametrize(
    ("code", "message"),
    [
        ("goto b;\nb: f();", "`b` is"),
        ("/* f();\n | old */ g($3);", "`$3` is out of range"),
    ],
)
def test_sound_code_is_not_blamed(code, message):
    errors = errors_in(f"%%\na: b {{ {code} }} ;\n")
    assert any(error.message.startswith(message) for error in errors)
    assert all(error.code != "syntax" for error in errors)
