"""Holds the contest among candidates. Likelier kinds go first, to rule out the others untried."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

from errok_parser.recovery import costs
from errok_parser.recovery.candidate import Candidate, skipped_by
from errok_parser.recovery.distant import Detour, detours
from errok_parser.recovery.edits import longer_edits, single_edits
from errok_parser.recovery.foreign import foreign_lines
from errok_parser.recovery.layout import CONTRADICTION
from errok_parser.recovery.lexical import lexical_repairs
from errok_parser.recovery.productions import error_productions
from errok_parser.recovery.ranking import Ranking, Verdict
from errok_parser.recovery.scene import Point, Scene
from errok_parser.rules import ERROR

# How many distant slips may be mended in thought, to judge the repair of one more.
OTHER_SLIPS = 2


class Outcome(NamedTuple):
    ranking: Ranking  # of the repairs at the error
    detour: Detour | None  # a distant repair that is better
    total: float  # with the strain of the whole text so far


def search(scene: Scene, other_slips: int = OTHER_SLIPS) -> Outcome:
    ranking = _search_nearby(scene)
    chosen = None
    may_be_distant = scene.layout.in_use and _may_be_distant(scene, ranking.best)
    found = list(detours(scene)) if may_be_distant else []
    for detour in found:
        before = ranking.best
        point, cost = detour.point, detour.repair.cost + costs.DISTANT
        ranking.consider([Candidate(cost, point, point.stack, scene.found)])
        if ranking.best is not before:
            chosen = detour
    best = ranking.best
    total = best.total + costs.STRAIN * ranking.base_strain if best else math.inf
    is_settled = chosen and best and best.passes and _closers_in(scene, chosen) < 2
    first = _likeliest(scene, found) if other_slips and not is_settled else None
    if first:
        then = search(Scene(scene.tools, first.point), other_slips - 1)
        both = first.repair.cost + costs.DISTANT + costs.SECOND_SLIP + then.total
        # The earlier slip may be only odd layout. If it is real, the parser will fail at it in the
        # end, so it is left alone for as long as the repair here can do without it.
        if both < total and not then.detour and ranking.adopt(then.ranking):
            return Outcome(ranking, None, both)
        winner = (
            then.detour.repair if then.detour else then.ranking.best and then.ranking.best.candidate
        )
        if (
            both < total
            and winner
            and _deepening(scene, first.repair) * _deepening(scene, winner) >= 0
        ):
            return Outcome(ranking, first, both)
    return Outcome(ranking, chosen, total)


def _search_nearby(scene: Scene) -> Ranking:
    ranking = Ranking(scene)
    ranking.consider(single_edits(scene, scene.here))
    ranking.consider(lexical_repairs(scene))
    for point in scene.recent[1:]:
        if not ranking.is_beyond(point.cost + costs.REPLACE_LOOKALIKE):
            ranking.consider(single_edits(scene, point))
    if not ranking.is_beyond(costs.INSERT_FINISHING + costs.INSERT_NEXT):
        ranking.consider(longer_edits(scene))
    if not ranking.is_beyond(costs.ERROR_PRODUCTION):
        ranking.consider(error_productions(scene))
        ranking.consider(foreign_lines(scene))
    if not (ranking.best and ranking.best.is_trusted and ranking.best.total < costs.REPLACE):
        for point in scene.recent:
            if point is scene.here or point.lexeme.indent is not None:
                ranking.consider(single_edits(scene, point, last_mode=True))
    ranking.consider_swallowing()
    ranking.run_off()
    return ranking


def _likeliest(scene: Scene, found: list[Detour]) -> Detour | None:
    """A detour that mends an earlier slip, whose strain would mislead the repair of this one."""

    def strain_at(point: Point) -> int:
        return scene.layout.nesting_of(point.frame).strain

    eased = strain_at(scene.here) - CONTRADICTION
    moving = (d for d in found if _deepening(scene, d.repair) and _closers_in(scene, d) < 2)
    likely = (d for d in moving if strain_at(d.point) <= eased)
    return min(
        likely, key=lambda d: d.repair.cost + costs.STRAIN * strain_at(d.point), default=None
    )


def _deepening(scene: Scene, repair: Candidate) -> int:
    """How many more brackets it leaves open. Two repairs that undo each other mend nothing."""
    knowledge = scene.knowledge
    skipped = [lexeme.symbol for lexeme in skipped_by(repair, scene.stream)]

    def opened(symbols: Sequence[int]) -> int:
        counted = map(knowledge.as_bracket, (ERROR, *symbols), symbols)
        return sum((t in knowledge.closers_of) - (t in knowledge.closers) for t in counted)

    return opened(repair.inserted) - opened(skipped)


def _closers_in(scene: Scene, detour: Detour) -> int:
    return sum(token in scene.knowledge.closers for token in detour.repair.inserted)


def _may_be_distant(scene: Scene, best: Verdict | None) -> bool:
    """Not if a repair passes, and all that it does to brackets is to close some just opened."""
    if best is None or not best.passes:
        return True
    knowledge, candidate, nesting_of = scene.knowledge, best.candidate, scene.layout.nesting_of
    skipped = [lexeme.symbol for lexeme in skipped_by(candidate, scene.stream)]
    if candidate.relexed and candidate.inserted:  # it may have swallowed a bracket
        return True
    if candidate.popped_to or not (knowledge.brackets | knowledge.middles).isdisjoint(skipped):
        return True
    if knowledge.brackets.isdisjoint(candidate.inserted):
        return candidate.cost > costs.REPLACE and best.strain > 0
    closed = sum(terminal in knowledge.closers for terminal in candidate.inserted)
    closed -= sum(terminal in knowledge.closers_of for terminal in candidate.inserted)
    earlier = [p for p in scene.history if p.lexeme.offset < candidate.point.lexeme.offset]
    line_start = next((p for p in earlier if p.lexeme.indent is not None), candidate.point)
    opened = nesting_of(candidate.point.frame).level.depth
    opened -= nesting_of(line_start.frame).level.depth
    return best.strain > 0 or not 0 <= closed <= opened
