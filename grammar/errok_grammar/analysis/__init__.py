"""What only a whole grammar shows: useless rules, conflicts, and the pitfalls of its recovery.

This is the slow lane. Every search counts its steps, so results depend on the grammar alone. What
explains a fault is imported once there is a fault to explain.
"""

from __future__ import annotations

from collections.abc import Callable

from errok_grammar.analysis import usefulness
from errok_grammar.analysis.expansion import expansion_of
from errok_grammar.model import Grammar
from errok_parser.diagnostics import Diagnostic
from errok_parser.limits import LimitError
from errok_parser.rules import ERROR

Progress = Callable[[str, float], None]  # the stage that begins, and the share of work done


def analyse(grammar: Grammar, progress: Progress | None = None) -> list[Diagnostic]:
    """All findings, in file order. `usefulness.check` alone gives those that need no tables."""
    if not grammar.rules:
        return []
    found = usefulness.check(grammar)
    if any(diagnostic.severity == "error" for diagnostic in found):
        return found
    try:
        found += _findings(grammar, progress or (lambda stage, share: None))
    except LimitError as error:
        message = f"conflicts were not checked: {error}"
        found.append(Diagnostic("error", "limit", message, *grammar.rules[0].name.span))
    return sorted(dict.fromkeys(found), key=lambda diagnostic: diagnostic.start)


def _findings(grammar: Grammar, progress: Progress) -> list[Diagnostic]:
    from errok_grammar.analysis import conflicts, expectations, idle
    from errok_grammar.analysis.machine import Machine

    progress("building the automaton", 0.0)
    machine = Machine(grammar)
    if not machine.derives_text:
        return []
    clashes = conflicts.find_clashes(machine)
    if clashes and not machine.has_own_table:
        return [expectations.unchecked_note(grammar)]
    found, unexpected = expectations.check(machine, clashes)
    found += idle.unreduced_rules(machine)
    found += idle.useless_precedence(machine)
    if unexpected:
        from errok_grammar.analysis.explanations import explain

        progress("explaining conflicts", 0.5)
        found += explain(machine, clashes, unexpected)
    # Only `%yyerrok` can trip up an `.errok` grammar, so most are spared the imports.
    may_trip = grammar.dialect != "errok" or any(p.errok for p in machine.rules.productions)
    if may_trip and any(shiftable >> ERROR & 1 for shiftable in machine.automaton.shiftable):
        from errok_grammar.analysis import recovery

        progress("trying error recovery", 0.8)
        found += recovery.lint(machine)
    return found


def fingerprint(grammar: Grammar) -> str:
    """Equal for grammars whose findings differ in position only."""
    from hashlib import sha256

    from errok_grammar.analysis.recovery import takes_over

    bnf = expansion_of(grammar)
    facts = (
        bnf.rules,
        sorted(bnf.numbers.items()),
        grammar._replace(declarations=(), rules=(), symbols={}),
        [
            (
                declaration.kind,
                [
                    [word.text for word in (entry.name, entry.alias, *entry.patterns) if word]
                    for entry in declaration.entries
                ],
                [argument.text for argument in declaration.arguments if argument.kind != "code"],
            )
            for declaration in grammar.declarations
        ],
        [
            (a.prec and a.prec.text, a.expect, a.expect_rr, takes_over(a))
            for rule in grammar.rules
            for a in rule.alternatives
        ],
    )
    return sha256(ascii(facts).encode()).hexdigest()
