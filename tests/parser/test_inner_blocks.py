"""Braces that are lost inside host code. `$0` marks the error, and `$1` ends what is lost."""

import pytest

from support.slips import errors_in


@pytest.mark.parametrize(
    "action",
    [
        "    {\n      if (a) {\n        b('}');$0\n      }$1\n      c();\n    }",
        "  {\n    if (a)\n      {\n        b();$0\n      }$1\n    else\n      c();\n  }",
        "    {\n    if (a)\n        {\n        b();$0\n        }$1\n    c();\n    }",
        "    {\n      if (a) { b();$0 }$1\n      c();\n    }",
        "    {\n      if (a) {\n        if (b) {\n          c();$0\n        }$1\n      }\n    }",
        "    {\n      if (a &&\n          b) {\n        c();\n      }$0\n    }$1",
    ],
    ids=["same line", "own line", "flat", "one line", "innermost", "outermost"],
)
def test_a_brace_that_is_lost_inside_an_action_is_put_back_there(action):
    marked = f"%%\na : b\n{action}\n  | 'c'\n  ;\nb : 'b' ;\n"
    broken = marked[: marked.index("$0") + 2] + marked[marked.index("$1") + 2 :]
    [error] = errors_in("bison", broken)
    [[edit]] = [fix.edits for fix in error.fixes]
    assert edit.apply(broken.replace("$0", "")) == marked.replace("$0", "").replace("$1", "")


@pytest.mark.parametrize(
    "body",
    [
        "if (a)$0\n        b();\n      }\n      c();",
        "if (a) {\n        while (b)$0\n          c();\n        }\n      }",
        "if (a)$0\n          b();\n        }\n      c();",
    ],
)
def test_an_opener_that_is_lost_inside_an_action_is_reported_there(body):
    [error] = errors_in("bison", f"%%\na : b\n    {{\n      {body}\n    }}\n  ;\nb : 'b' ;\n")
    assert error.message == "missing `{`"
