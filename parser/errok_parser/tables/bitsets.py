"""Sets of small numbers, held in integers, and their closure over a graph."""

from __future__ import annotations

from collections.abc import Iterable, Sequence


def bits_of(numbers: Iterable[int]) -> int:
    bits = 0
    for number in numbers:
        bits |= 1 << number
    return bits


def members(bits: int) -> list[int]:
    """The numbers in `bits`, rising."""
    digits = bin(bits)[:1:-1]
    found = []
    place = digits.find("1")
    while place >= 0:
        found.append(place)
        place = digits.find("1", place + 1)
    return found


def lowest(bits: int) -> int:
    return (bits & -bits).bit_length() - 1


def close_over(sets: list[int], edges: Sequence[Sequence[int]]) -> None:
    """Add to each set those of all the nodes that it reaches.

    This is DeRemer and Pennello's `digraph`, Tarjan's search with a stack of its own: each edge
    costs one union, and a cycle shares one result.
    """
    done = len(sets) + 1
    low = [0 if targets else done for targets in edges]
    unfinished: list[int] = []
    for root in range(len(sets)):
        if low[root]:
            continue
        unfinished.append(root)
        low[root] = 1
        path = [(root, 1, iter(edges[root]))]
        while path:
            node, depth, targets = path[-1]
            for target in targets:
                if not low[target]:
                    unfinished.append(target)
                    low[target] = len(unfinished)
                    path.append((target, low[target], iter(edges[target])))
                    break
                if low[target] < low[node]:
                    low[node] = low[target]
                sets[node] |= sets[target]
            else:
                path.pop()
                if low[node] == depth:
                    while len(unfinished) >= depth:
                        member = unfinished.pop()
                        low[member] = done
                        sets[member] = sets[node]
                if path:
                    parent = path[-1][0]
                    if low[node] < low[parent]:
                        low[parent] = low[node]
                    sets[parent] |= sets[node]
