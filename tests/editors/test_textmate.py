"""The colours that VS Code shows before, and under, those of the server.

In a case, a line such as `^^^ keyword` names a scope of the text above the carets. With a `!`
before it, that text must not have the scope.
"""

import json
import re
import subprocess

import pytest

from editors.setting import EXTENSION, HERE, HOME, installed
from support.outside_programs import require

CASES = {
    "bison in C": r"""
%{
static int depth; /* %% */
^^^^^^ storage.modifier
struct open {
%}
^^ keyword.control.directive
%{ int x; %}
   ^^^ meta.embedded.block.cpp
%token <std::vector<int>> NUM "number" // one
^^^^^^ !meta.embedded
       ^^^^^^^^^^^^^^^^^^ entity.name.type
                          ^^^ variable.other.enummember
                              ^^^^^^^^ string
                                       ^^^^^^ comment
%%
sum: sum[a] '{' NUM { if (1) { $<i>$ = $a + '}'; /* } */ } return f("}") } | error
^^^ entity.name.function
         ^ variable.parameter
            ^^^ string
                      ^^ keyword.control
                               ^^^^^ variable.parameter
                                                           ^^^^^^ meta.embedded.block.cpp
                                                                           ^^^^^^^ !meta.embedded
open: { never(closed);
%%
^^ keyword.control.directive
int main(void) { return 0; }
                 ^^^^^^ keyword.control.return
""",
    "bison in Java": r"""
%language "Java"
%%
a: B { $$ = x instanceof Sum; } C ;
              ^^^^^^^^^^ keyword.control
                         ^^^ meta.embedded.block.java
                                ^ !meta.embedded
%%
final class A {}
^^^^^ storage.modifier.java
""",
    "bison with a lost quote": r"""
%token A "open
%%
a: A ;
^ !string
""",
    "cup": r"""
import java.util.*;
non terminal List<Integer> sums, sum;
^^^^^^^^^^^^ keyword.control.directive
             ^^^^^^^^^^^^^ entity.name.type
terminal PLUS, NUM;
         ^^^^ variable.other.enummember
sum ::= sum:a PLUS {: RESULT = new Sum(a); // done :} | NUM ;
            ^ variable.parameter
                               ^^^ keyword.control
                                   ^^^ meta.embedded.block.java
                                                        ^^^ !meta.embedded
""",
    "rustlr": r"""
# sums
^^^^^^ comment
!use std::fmt;
 ^^^ keyword.control
lexterminal LBRACE {
                   ^ string
nonterminal Sum Vec<&'a str>
            ^^^ entity.name.function
                     ^^ storage.modifier.lifetime
terminals + ( )
            ^ variable.other.enummember
Sum --> Sum:a + NUM { let b = a; b } | NUM
            ^ variable.parameter
                      ^^^ meta.embedded.block.rust
                                       ^^^ !meta.embedded
Open --> NUM { never(closed)
Long ==> NUM
^^^^ !meta.embedded
  | Sum { 1 }
          ^ constant.numeric
<==
^^^ keyword.operator
EOF
Sum --> notes
^^^ comment
""",
    "errok": r"""
%token STRING /"[^"/]*\/"/ // a string
              ^^^^^^^^^^^^ string.regexp
                           ^^^^^^^^^^^ comment
%outline function call[name]
         ^^^^^^^^ entity.name.type
%%
call : NAME[name] '/' "//" item* ;
            ^^^^ variable.parameter
                  ^^^ string.quoted
                      ^^^^ string.quoted
                               ^ keyword.operator
""",
}
MARK = re.compile(r" *(\^+) (!?)(\S+)")


def source_of(case):
    return "\n".join(line for line in case.split("\n") if not MARK.fullmatch(line))


@pytest.fixture(scope="module")
def tokens_by_case(tmp_path_factory):
    node, built = require("node"), tmp_path_factory.mktemp("built")
    vscode = installed(HOME / "code-server/node_modules/code-server/lib/vscode")
    installed(EXTENSION / "node_modules")
    subprocess.run([node, "build.mjs", built], cwd=EXTENSION, check=True)
    texts = [(f"source.{name.split()[0]}", source_of(case)) for name, case in CASES.items()]
    command = [node, HERE / "scopes.mjs", built, vscode]
    answers = subprocess.check_output(command, input=json.dumps(texts), text=True)
    return dict(zip(CASES, json.loads(answers), strict=True))


@pytest.mark.parametrize("name", CASES)
def test_scopes(name, tokens_by_case):
    lines, tokens = iter(tokens_by_case[name]), []
    for line in CASES[name].split("\n"):
        if not (mark := MARK.fullmatch(line)):
            tokens = next(lines)
            continue
        start, end = mark.span(1)
        marked = [t["scopes"] for t in tokens if t["startIndex"] < end and t["endIndex"] > start]
        held = {any(scope.startswith(mark[3]) for scope in scopes) for scopes in marked}
        assert held == {not mark[2]}, f"{line.strip()}: {marked}"
