"""What keeps a grammar from running although each of its rules is well formed."""

from __future__ import annotations

from errok_grammar.bnf import Bnf
from errok_grammar.model import Grammar
from errok_parser.diagnostics import Diagnostic, Related
from errok_parser.rules import Production
from errok_parser.tables.deriving import nullable_symbols, usefulness_of

_MAX_NAMED = 5


def unsound(grammar: Grammar, bnf: Bnf) -> list[Diagnostic]:
    start = bnf.rules.productions[0].rhs[0]
    if start in usefulness_of(bnf.rules).productive:
        return cycles(bnf)
    name = bnf.rules.names[start]
    span = next((rule.name.span for rule in grammar.rules if rule.name.text == name), (0, 0))
    return [Diagnostic("error", "bad-start", f"the start symbol `{name}` matches no text", *span)]


def cycles(bnf: Bnf) -> list[Diagnostic]:
    """The first rule that can stand for just itself: a parser could reduce by it for ever."""
    cycle = _first_cycle(_unit_steps(bnf))
    if not cycle:
        return []
    names = [f"`{bnf.rules.names[production.lhs]}`" for production in cycle]
    first, *others = (bnf.origins[production.number].span for production in cycle)
    if len(cycle) == 1 and cycle[0].repeats:
        message = "what is repeated here can be empty, so it could repeat for ever"
    else:
        through = f", through {', '.join(names[1:_MAX_NAMED])}" if others else ""
        message = f"{names[0]} can consist of only itself{through}, so a parse may never end"
    steps = zip(names[1:_MAX_NAMED], others, strict=False)
    related = tuple(Related(f"{name} leads on here", *span) for name, span in steps)
    return [Diagnostic("error", "cyclic-grammar", message, *first, related)]


def _unit_steps(bnf: Bnf) -> dict[int, list[tuple[Production, int]]]:
    """For each nonterminal, its productions that can come down to one nonterminal, with that."""
    rules = bnf.rules
    nullable = nullable_symbols(rules)
    steps: dict[int, list[tuple[Production, int]]] = {}
    for number in usefulness_of(rules).useful:
        production = rules.productions[number]
        solid = [symbol for symbol in production.rhs if symbol not in nullable]
        if len(solid) < 2:
            targets = [s for s in solid or production.rhs if s >= rules.terminal_count]
            steps.setdefault(production.lhs, []).extend((production, s) for s in targets)
    return steps


def _first_cycle(steps: dict[int, list[tuple[Production, int]]]) -> list[Production]:
    """A depth-first search, which uses up `steps`."""
    for root in steps:
        path: list[Production] = []
        depths = {root: 0}
        symbol = root
        while path or steps[root]:
            if not steps.get(symbol):
                del depths[symbol]
                symbol = path.pop().lhs
                continue
            production, symbol = steps[symbol].pop(0)
            path.append(production)
            if symbol in depths:
                return path[depths[symbol] :]
            depths[symbol] = len(path)
    return []
