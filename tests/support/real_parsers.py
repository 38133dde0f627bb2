"""Generates parsers for made-up grammars with Bison and CUP, and runs them.

A parser prints one line for each input, its events with `;` between them: each reduction, `!N` for
an error reported at token N, and at the end the tree, `abort` or `loop`. In the tree a token is its
index, so the tree shows which tokens were kept.
"""

import os
import subprocess
from pathlib import Path

from support.outside_programs import absent, require
from support.random_recoveries import TERMINALS

_CUP_RUNTIME = Path("/usr/share/java/cup.jar")
# A parser that takes this many steps over a few dozen tokens is in a loop.
_PATIENCE = 3000

_BISON = """%{
#include <setjmp.h>
#include <stdio.h>
#include <stdlib.h>
static char line[4096], *tree;
static int at, steps;
static jmp_buf looping;
static void step(void) { if (++steps > PATIENCE) longjmp(looping, 1); }
static void yyerror(const char *message) { step(); printf("!%d;", at); }
static int yylex(void);
#define MAKE(...) (asprintf(&tree, __VA_ARGS__), tree)
%}
%define api.value.type {char *}
DECLARATIONS
%%
RULES
%%
static int yylex(void) {
  if (at < 0 || line[at] != '\\n') at++;
  asprintf(&yylval, "%d", at);
  return line[at] == '\\n' ? YYEOF : line[at] == '?' ? YYUNDEF : KINDS[line[at] - 'A'];
}
int main(void) {
  while (fgets(line, sizeof line, stdin)) {
    at = -1, steps = 0;
    puts(setjmp(looping) ? "loop" : yyparse() ? "abort" : tree);
  }
}
"""

_CUP = """package PACKAGE;
import java_cup.runtime.*;
parser code {:
  String line; int at, steps, sync;
  void step() { if (++steps > PATIENCE * 10) throw new IllegalStateException(); }
  protected int error_sync_size() { return sync; }
  protected Symbol cur_err_token() { step(); return super.cur_err_token(); }
  public void syntax_error(Symbol token) { Main.out.append("!" + token.value + ";"); }
  public void unrecovered_syntax_error(Symbol token) { throw new ArithmeticException(); }
  Symbol token() {
    if (at == line.length()) return new Symbol(sym.EOF, "" + at);
    char letter = line.charAt(at);
    return new Symbol(letter == '?' ? sym.UNKNOWN : KINDS[letter - 'A'], "" + at++);
  }
  static class Main { static StringBuilder out = new StringBuilder(); }
  public static String run(String line, int sync) throws Exception {
    parser parser = new parser();
    parser.line = line; parser.sync = sync; Main.out.setLength(0);
    try { String tree = (String) parser.parse().value; return Main.out + tree; }
    catch (ArithmeticException abort) { return Main.out + "abort"; }
    catch (IllegalStateException loop) { return "loop"; }
  }
:};
scan with {: return token(); :};
DECLARATIONS
RULES
"""

_CUP_MAIN = """public class Main {
  public static void main(String[] arguments) throws Exception {
    java.util.Scanner jobs = new java.util.Scanner(System.in);
    while (jobs.hasNextLine()) {
      String[] job = jobs.nextLine().split(" ", -1);
      System.out.println(Class.forName(job[0] + ".parser")
        .getMethod("run", String.class, int.class).invoke(null, job[1], Integer.valueOf(job[2])));
    }
  }
}
"""


def bison_text(grammar, settings=""):
    declarations = [settings, f"%token {' '.join(TERMINALS)}"]
    declarations += [f"%{kind} {terminal}" for kind, terminal in grammar.precedence]
    rules = []
    for rule in grammar.rules:
        values = ['"error"' if s == "error" else f"${n}" for n, s in enumerate(rule.rhs, 1)]
        tree = ", ".join([f'"({rule.lhs}{" %s" * len(values)})"', *values])
        action = f'step(); fputs("{rule};", stdout); $$ = MAKE({tree}); {rule.calls}'
        rules.append(f"{rule} {{ {action} }} ;")
    kinds = f"(int[]){{{', '.join(TERMINALS)}}}"
    return _filled(_BISON, declarations, rules, kinds)


def run_bison(folder, text, inputs):
    (folder / "parser.y").write_text(text)
    _run(folder, require("bison"), "-Wnone", "-o", "parser.c", "parser.y")
    _run(folder, require("gcc"), "-w", "-D_GNU_SOURCE", "-o", "parser", "parser.c")
    return _run(folder, folder / "parser", lines=inputs)


def cup_text(grammar, package):
    declarations = [
        f"terminal String {', '.join(TERMINALS)}, UNKNOWN;",
        f"non terminal String {', '.join(grammar.nonterminals)};",
        *(f"precedence {kind} {terminal};" for kind, terminal in grammar.precedence),
    ]
    rules = []
    for rule in grammar.rules:
        items = [s if s == "error" else f"{s}:v{n}" for n, s in enumerate(rule.rhs)]
        values = [" error" if s == "error" else f' " + v{n} + "' for n, s in enumerate(rule.rhs)]
        tree = f'"({rule.lhs}{"".join(values)})"'
        action = f'parser.step(); Main.out.append("{rule};"); RESULT = {tree};'
        rules.append(f"{rule.lhs} ::= {' '.join(items)} {{: {action} :}} ;")
    kinds = f"new int[]{{{', '.join(f'sym.{terminal}' for terminal in TERMINALS)}}}"
    return _filled(_CUP, declarations, rules, kinds).replace("PACKAGE", package)


def run_cup(folder, texts, jobs):
    """`texts` are by package, and a job is a package, an input and a sync size."""
    cup, javac, java = require("cup"), require("javac"), require("java")
    if not _CUP_RUNTIME.exists():
        absent("CUP's runtime is not installed")
    (folder / "Main.java").write_text(_CUP_MAIN)
    for package, text in texts.items():
        (folder / package).mkdir()
        (folder / package / "parser.cup").write_text(text)
        _run(folder / package, cup, "-expect", "9999", "-nowarn", "parser.cup")
    _run(folder, javac, "-nowarn", "-cp", _CUP_RUNTIME, *folder.rglob("*.java"))
    lines = [" ".join(map(str, job)) for job in jobs]
    return _run(folder, java, "-cp", f"{_CUP_RUNTIME}{os.pathsep}.", "Main", lines=lines)


def _filled(template, declarations, rules, kinds):
    text = template.replace("PATIENCE", str(_PATIENCE)).replace("KINDS", kinds)
    return text.replace("DECLARATIONS", "\n".join(declarations)).replace("RULES", "\n".join(rules))


def _run(folder, *command, lines=()):
    given = "".join(f"{line}\n" for line in lines)
    done = subprocess.run(
        command, cwd=folder, input=given, capture_output=True, text=True, timeout=600
    )
    assert done.returncode == 0, done.stderr
    return done.stdout.splitlines()
