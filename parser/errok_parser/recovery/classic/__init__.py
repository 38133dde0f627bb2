"""Four classic methods of recovery, each as its original has it, over one plain LR machine.

They show an author what a generated parser does with bad input, faults included: they report at
the offending token and give up where the original does. Unlike it, they return all the text as a
tree, and they stop where it would loop.
"""

from __future__ import annotations

from typing import TYPE_CHECKING
from weakref import WeakKeyDictionary

from errok_parser.definition import Definition
from errok_parser.driver import MAX_TOKENS
from errok_parser.recovery.classic.bison import Bison
from errok_parser.recovery.classic.cup import Cup
from errok_parser.recovery.classic.machine import PlainMachine
from errok_parser.recovery.classic.panic import Panic
from errok_parser.recovery.classic.rustlr import Rustlr
from errok_parser.recovery.classic.strategy import Strategy
from errok_parser.result import Parse
from errok_parser.rules import END
from errok_parser.tables import Tables, automaton_of
from errok_parser.tables.actions import assemble
from errok_parser.tables.lookaheads import compute_lookaheads
from errok_parser.tables.precedence import apply_precedence
from errok_parser.tree import Token

if TYPE_CHECKING:
    from errok_parser.lexer.scanner import Lexer
    from errok_parser.parser import Parser
    from errok_parser.trace import Trace

STRATEGIES: dict[str, type[Strategy]] = {
    "bison": Bison,
    "cup": Cup,
    "rustlr": Rustlr,
    "panic": Panic,
}

_built_tables: WeakKeyDictionary[Parser, dict[bool, Tables]] = WeakKeyDictionary()


def parse_classic(
    parser: Parser, text: str, recovery: str, sync: int = 3, trace: Trace | None = None
) -> Parse:
    """`sync` is at least 1. The first use of a parser builds tables, and may raise `LimitError`."""
    tokens = _tokens_of(parser.lexer, text)
    if tokens[-1].symbol != END:
        return parser.refusal(text, f"the file has over {MAX_TOKENS:,} tokens")
    kind = STRATEGIES[recovery]
    built = _built_tables.setdefault(parser, {})
    if kind.default_reductions not in built:
        built[kind.default_reductions] = tables_for(parser.definition, kind.default_reductions)
    tables = built[kind.default_reductions]
    machine = PlainMachine(parser.definition, tables, tokens, trace)
    strategy = kind(machine, sync)
    stop = strategy.run()
    # Not at the top, as a check of a grammar loads this package and needs no messages.
    from errok_parser.recovery.classic.messages import diagnostics_of

    diagnostics = diagnostics_of(parser, recovery, strategy.reports, stop)
    return Parse(text, machine.root(finished=not stop), diagnostics, not stop, recovery, sync)


def tables_for(definition: Definition, default_reductions: bool) -> Tables:
    """With the default reductions that Bison would make, or none. States keep their numbers."""
    where = definition.default_reductions if default_reductions else "accepting"
    automaton = automaton_of(definition.rules)
    lookaheads = compute_lookaheads(automaton, every_state=where == "accepting")
    choices = apply_precedence(automaton, lookaheads)
    tables = assemble(automaton, choices, most_frequent_default=where == "most")
    if where == "most" and (definition.fallbacks or definition.wildcard is not None):
        # A token stands for another only where it has no action, so rows must list them all.
        return tables._replace(actions=assemble(automaton, choices).actions)
    return tables


def _tokens_of(lexer: Lexer, text: str) -> list[Token]:
    """As from a separate lexer: what the parser does with a token changes none after it."""
    scanner, offset, mode = lexer.scan(text), 0, lexer.initial
    tokens = []
    for _ in range(MAX_TOKENS):
        token = scanner.token_at(offset, mode)
        tokens.append(token)
        if token.symbol == END:
            break
        offset += token.width
        mode = token.next_mode or mode
    return tokens
