"""The tables that a parser runs on."""

from __future__ import annotations

from typing import NamedTuple

Item = tuple[int, int]  # a production's number, and the dot's place in it


class Tables(NamedTuple):
    """Each list is indexed by state; the parser starts in state 0.

    An action above 0 shifts to that state, one below 0 reduces by production `-action`, and 0 is
    an error. The action on a terminal is `actions[state].get(terminal, defaults[state])`.
    """

    actions: list[dict[int, int]]
    defaults: list[int]  # the reduction of a state that needs no lookahead, or 0
    gotos: list[dict[int, int]]
    accessing: list[int]  # the symbol that leads to the state
    kernels: list[tuple[Item, ...]]
    final: int  # shifting to this state accepts
