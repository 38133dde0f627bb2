"""A railroad diagram of a rule, as inline SVG."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import railroad

from errok_grammar.model import Action, Alternative, Group, Repeat, SymbolItem


def diagram_svg(alternatives: Sequence[Alternative], links: Mapping[str, str]) -> str:
    """`links` has an address for each nonterminal; any other symbol is drawn as a token."""
    pieces: list[str] = []
    railroad.Diagram(_choice(alternatives, links)).writeSvg(pieces.append)
    return "".join(pieces)


# These recurse over groups, whose depth each dialect caps.
def _choice(alternatives: Sequence[Alternative], links: Mapping[str, str]) -> object:
    tracks = []
    for alternative in alternatives:
        parts = [_part(item, links) for item in alternative.items if not isinstance(item, Action)]
        tracks.append(railroad.Sequence(*parts) if parts else railroad.Skip())
    return railroad.Choice(0, *tracks) if tracks else railroad.Skip()


def _part(item: SymbolItem | Group | Repeat, links: Mapping[str, str]) -> object:
    if isinstance(item, SymbolItem):
        name = item.name.text
        return railroad.NonTerminal(name, links[name]) if name in links else railroad.Terminal(name)
    if isinstance(item, Group):
        return _choice(item.alternatives, links)
    part = _part(item.item, links)
    if item.operator != "?":
        part = railroad.OneOrMore(part, item.separator and _part(item.separator, links))
    return part if item.operator == "+" else railroad.Optional(part)
