"""One expansion of a grammar, shared by the analyses that run on it in turn."""

from __future__ import annotations

from errok_grammar.bnf import Bnf, expand
from errok_grammar.model import Grammar, Symbol
from errok_parser.rules import END, Production

_latest: tuple[Grammar, Bnf] | None = None


def expansion_of(grammar: Grammar) -> Bnf:
    """As `bnf.expand`, and with every start symbol. Productions of `$accept` have no origin."""
    global _latest
    latest = _latest
    if latest is None or latest[0] is not grammar:
        starts = [name for name in dict.fromkeys(grammar.starts) if name in grammar.symbols]
        bnf = _with_starts(grammar, starts) if len(starts) > 1 else expand(grammar)
        latest = _latest = (grammar, bnf)
    return latest[1]


def _with_starts(grammar: Grammar, starts: list[str]) -> Bnf:
    """As in Bison, a made-up first token tells the parser which start symbol is meant."""
    switches = {f"YY_PARSE_{name}": name for name in starts}
    symbols = grammar.symbols | {name: Symbol(name, terminal=True) for name in switches}
    bnf = expand(grammar._replace(symbols=symbols))
    accept, *productions = bnf.rules.productions
    first, *others = ((bnf.numbers[s], bnf.numbers[name], END) for s, name in switches.items())
    productions.insert(0, accept._replace(rhs=first))
    for rhs in others:
        productions.append(Production(len(productions), accept.lhs, rhs))
    return bnf._replace(rules=bnf.rules._replace(productions=tuple(productions)))
