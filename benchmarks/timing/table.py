"""The rows that the benchmark prints, as Markdown."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

HEADER = "| Work | errok | Target | Met | Beside it |\n|---|--:|--:|---|---|"


class Row(NamedTuple):
    work: str
    value: float
    limit: float | None = None
    remark: str = ""
    unit: str = "s"

    @property
    def missed(self) -> bool:
        return self.limit is not None and self.value > self.limit

    def __str__(self) -> str:
        target = "" if self.limit is None else shown(self.limit, self.unit)
        met = "" if self.limit is None else "**no**" if self.missed else "yes"
        cells = (self.work, shown(self.value, self.unit), target, met, self.remark)
        return f"| {' | '.join(cells)} |"


def tenfold_row(work: str, usual: float, tenfold: float, unit: str) -> Row:
    remark = f"{tenfold / usual:.1f} times the usual {shown(usual, unit)}"
    return Row(work, tenfold, 10 * usual, remark, unit)


def shown(value: float, unit: str = "s") -> str:
    if unit == "s" and value < 1:
        value, unit = value * 1000, "ms"
    digits = 0 if isinstance(value, int) or abs(value) >= 100 else 1 if abs(value) >= 2 else 2
    return f"{value:.{digits}f} {unit}".strip()


def percentile(values: Sequence[float], percent: int) -> float:
    return sorted(values)[min(len(values) * percent // 100, len(values) - 1)]


def spread(times: Sequence[float]) -> str:
    return f"95th percentile {shown(percentile(times, 95))}, worst {shown(max(times))}"
