"""Memory over a long session, and the garbage collector's pauses in it."""

from __future__ import annotations

import sys
from collections.abc import Iterator
from itertools import cycle, islice
from pathlib import Path

from errok_grammar.model import Grammar
from timing import samples
from timing.client import editing
from timing.table import Row, shown

EDITS = 5000
_WARMING_EDITS = 600
_MEGABYTES = 300
_FLAT = 1.05  # growth within this factor is the allocator's

# The real command, which also logs the generation and the length of each collection.
_LOGGING_SERVER = """
import gc, sys, time
from errok.cli import main
log, starts = open(sys.argv[1], "w", buffering=1), []
def note(phase, info):
    if phase == "start":
        starts.append(time.thread_time())
    else:
        print(info["generation"], time.thread_time() - starts.pop(), file=log)
gc.callbacks.append(note)
main(sys.argv[2:])
"""


def _edits(model: Grammar) -> Iterator[tuple[int, int, str]]:
    """Types an alternative key by key, removes it, and goes on to the next place."""
    for offset, keys in cycle(samples.new_alternatives(model)):
        for index, key in enumerate(keys):
            yield offset + index, offset + index, key
        yield offset, offset + len(keys), ""


def endurance_rows(path: Path, model: Grammar, cpu: bool) -> Iterator[Row]:
    log = path.with_name("collections.log")
    with editing(path, cpu, (sys.executable, "-c", _LOGGING_SERVER, str(log))) as client:
        work = "Server and worker, gram.y open and analysed"
        yield Row(work, client.megabytes(), _MEGABYTES, unit="MB")
        at_start = len(log.read_text().splitlines())
        edits, sizes = _edits(model), []
        for count in (_WARMING_EDITS, EDITS):
            for edit in islice(edits, count):
                client.edit(*edit)
            # Both readings are of the same text, just analysed.
            for edit in edits:
                client.edit(*edit)
                if not edit[2]:
                    break
            client.settle()
            sizes.append(client.megabytes())
    before, after = sizes
    limit, remark = min(before * _FLAT, _MEGABYTES), f"{shown(before, 'MB')} before them"
    yield Row(f"The same after {EDITS:,} edits", after, limit, remark, "MB")

    collections = [line.split() for line in log.read_text().splitlines()[at_start:]]
    for work, generations in {"of new objects": "01", "of all objects": "2"}.items():
        pauses = [float(seconds) for kind, seconds in collections if kind in generations]
        remark = f"{len(pauses)} in {client.version:,} edits"
        yield Row(f"Longest garbage collection {work}", max(pauses, default=0.0), None, remark)
