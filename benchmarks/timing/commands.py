"""Whole processes: `errok check` beside Bison and beside a bare Python."""

from __future__ import annotations

import json
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from timing import samples
from timing.client import ERROK
from timing.table import Row, shown, tenfold_row

# A child's peak memory starts from its parent's, so a process that is still small starts it.
_LAUNCHER = """
import json, os, sys, time
started = time.perf_counter()
quiet = [(os.POSIX_SPAWN_OPEN, stream, os.devnull, os.O_WRONLY, 0) for stream in (1, 2)]
child = os.posix_spawnp(sys.argv[1], sys.argv[1:], os.environ, file_actions=quiet)
_, status, usage = os.wait4(child, 0)
wall, cpu = time.perf_counter() - started, usage.ru_utime + usage.ru_stime
print(json.dumps([status, wall, cpu, usage.ru_maxrss * 1024 / 1e6]))
"""


class Cost(NamedTuple):
    seconds: float
    megabytes: float


def cost_of(*command: str | Path, runs: int, cpu: bool) -> Cost:
    """The least of several runs, which must all succeed."""
    costs = []
    for _ in range(runs):
        launch = [sys.executable, "-S", "-c", _LAUNCHER, *command]
        status, wall, cpu_seconds, megabytes = json.loads(subprocess.check_output(launch))
        if status:
            raise SystemExit(f"failed: {' '.join(map(str, command))}")
        costs.append(Cost(cpu_seconds if cpu else wall, megabytes))
    return Cost(*map(min, zip(*costs, strict=True)))


def bison_time(grammar: Path, cpu: bool) -> float:
    return cost_of("bison", "-o", grammar.with_suffix(".c"), grammar, runs=3, cpu=cpu).seconds


def check_rows(grammar: Path, bison: float, cpu: bool) -> Iterator[Row]:
    small = grammar.with_name("small.y")
    small.write_text(samples.small_grammar())
    python = cost_of(sys.executable, "-c", "pass", runs=11, cpu=cpu).seconds
    seconds = cost_of(ERROK, "check", small, runs=11, cpu=cpu).seconds
    limit = max(0.2, 8 * python)
    yield Row("`errok check`, 100 lines", seconds, limit, f"bare Python {shown(python)}")

    syntax = cost_of("bison", "-fsyntax-only", grammar, runs=5, cpu=cpu).seconds
    once = cost_of(ERROK, "check", grammar, runs=5, cpu=cpu)
    remark = f"`bison -fsyntax-only` {shown(syntax)}; errok takes {once.seconds / syntax:.1f} times"
    yield Row("`errok check gram.y`", once.seconds, bison, f"{remark} that")


def growth_rows(work: str, usual: Path, large: Path, cpu: bool) -> Iterator[Row]:
    once = cost_of(ERROK, "check", usual, runs=3, cpu=cpu)
    cost = cost_of(ERROK, "check", large, runs=2, cpu=cpu)
    for what, unit, before, after in zip(("time", "memory"), ("s", "MB"), once, cost, strict=True):
        yield tenfold_row(f"`errok check`, {work} ten times over: {what}", before, after, unit)
