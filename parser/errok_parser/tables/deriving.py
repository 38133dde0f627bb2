"""What each nonterminal can derive, and so which productions can take part in a parse."""

from __future__ import annotations

from heapq import heapify, heappop, heappush
from typing import NamedTuple

from errok_parser.rules import ERROR, INVALID, Production, Rules


class Usefulness(NamedTuple):
    productive: set[int]  # the nonterminals that derive some text
    reachable: set[int]  # the symbols that `useful` productions hold, and `$accept`
    useful: list[int]  # the productions that stand in some derivation of a text, rising


def nullable_symbols(rules: Rules) -> set[int]:
    """The nonterminals that can be empty."""
    return {production.lhs for production in _deriving_only(rules, 0)}


def usefulness_of(rules: Rules) -> Usefulness:
    alternatives: dict[int, list[Production]] = {}
    for production in _deriving_only(rules, rules.terminal_count):
        alternatives.setdefault(production.lhs, []).append(production)
    productive = set(alternatives)
    queue = [rules.productions[0].lhs]
    reachable = set(queue)
    useful = []
    while queue:
        for production in alternatives.pop(queue.pop(), ()):
            useful.append(production.number)
            reachable.update(production.rhs)
            queue += production.rhs
    return Usefulness(productive, reachable, sorted(useful))


def shortest_texts(rules: Rules, longest: int) -> dict[int, tuple[int, ...]]:
    """By symbol, the fewest terminals that it derives, unless those are too many or need `error`.

    This is Knuth's generalisation of Dijkstra's algorithm.
    """
    found: dict[int, tuple[int, ...]] = {
        terminal: (terminal,)
        for terminal in range(rules.terminal_count)
        if terminal not in (ERROR, INVALID)
    }
    waiting: dict[int, list[int]] = {}
    missing, queue = [], []
    for production in rules.productions:
        needed = [symbol for symbol in production.rhs if symbol not in found]
        missing.append(len(needed))
        for symbol in needed:
            waiting.setdefault(symbol, []).append(production.number)
        if not needed:
            queue.append((len(production.rhs), production.number))
    heapify(queue)
    while queue and queue[0][0] <= longest:
        production = rules.productions[heappop(queue)[1]]
        if production.lhs in found:
            continue
        found[production.lhs] = tuple(t for symbol in production.rhs for t in found[symbol])
        for number in waiting.pop(production.lhs, ()):
            missing[number] -= 1
            if not missing[number]:
                heappush(queue, (sum(len(found[s]) for s in rules.productions[number].rhs), number))
    return found


def _deriving_only(rules: Rules, bound: int) -> list[Production]:
    """The productions that derive some string of the symbols below `bound`."""
    waiting: dict[int, list[Production]] = {}
    missing = [0] * len(rules.productions)
    found = []
    for production in rules.productions:
        for symbol in production.rhs:
            if symbol >= bound:
                missing[production.number] += 1
                waiting.setdefault(symbol, []).append(production)
        if not missing[production.number]:
            found.append(production)
    for done in found:  # which grows meanwhile
        for production in waiting.pop(done.lhs, ()):
            missing[production.number] -= 1
            if not missing[production.number]:
                found.append(production)
    return found
