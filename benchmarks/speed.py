"""How fast errok is beside its peers, through the real command and the real server.

    python benchmarks/speed.py GRAM_Y LUA_FILE... [--only PART...] [--cpu]

It prints the table of docs/performance.md, and exits with 1 if a target is missed. It needs Linux,
bison, and `pip install '.[bench]'`.
"""

from __future__ import annotations

import argparse
import gc
import os
import platform
import tempfile
from collections.abc import Iterator
from pathlib import Path

from timing import commands, editing, endurance, peers, samples
from timing.table import HEADER, Row, shown

PARTS = ("grammar", "importer", "languages", "parse", "check", "memory", "tenfold")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("grammar", type=Path, help="PostgreSQL's gram.y")
    parser.add_argument("lua", type=Path, nargs="+", help="Lua files without errors")
    parser.add_argument("--only", nargs="+", choices=PARTS, default=PARTS)
    parser.add_argument("--cpu", action="store_true", help="CPU time, for a machine that is busy")
    args = parser.parse_args()
    # An installed errok has its bytecode. A checkout gets it on the first run.
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    missed = False
    with tempfile.TemporaryDirectory() as folder:
        for row in _rows(args, Path(folder)):
            print(row, flush=True)
            missed |= row.missed
    return int(missed)


def _rows(args: argparse.Namespace, folder: Path) -> Iterator[Row]:
    def written(name: str, text: str) -> Path:
        (folder / name).write_text(text, encoding="utf-8")
        return folder / name

    cpu, text = args.cpu, args.grammar.read_text(encoding="utf-8")
    model = samples.model_of(text)
    grammar = written("gram.y", text)
    tenfold = written("tenfold.y", samples.multiplied(text, model, 10))
    lua = samples.lua_text(args.lua, 2000)
    short_lua, long_lua = written("short.lua", lua), written("long.lua", lua * 10)

    gc.freeze()  # or this process's own collections would count as the server's delay
    bison = commands.bison_time(grammar, cpu)
    print(
        f"Bison takes {shown(bison)} on gram.y. {'CPU' if cpu else 'Wall'} time;",
        f"Python {platform.python_version()}, {os.cpu_count()} cores,",
        f"load {os.getloadavg()[0]:.1f}.\n\n{HEADER}",
    )
    if "grammar" in args.only:
        yield from editing.grammar_rows(grammar, model, bison, cpu)
    if "importer" in args.only:
        yield from editing.importer_rows(grammar, model, cpu)
    if "languages" in args.only:
        yield from editing.lua_rows(short_lua, long_lua, cpu)
        yield from editing.minic_rows(folder, cpu)
    if "parse" in args.only:
        yield peers.full_parse_row("lua", "Lua", samples.lua_text(args.lua, 10_000), cpu)
        yield peers.full_parse_row("json", "JSON", samples.json_text(2000), cpu)
    if "check" in args.only:
        yield from commands.check_rows(grammar, bison, cpu)
    if "memory" in args.only:
        yield from endurance.endurance_rows(grammar, model, cpu)
    if "tenfold" in args.only:
        yield from commands.growth_rows("gram.y", grammar, tenfold, cpu)
        yield from commands.growth_rows("Lua", short_lua, long_lua, cpu)
        yield from editing.growth_rows(grammar, tenfold, cpu)


if __name__ == "__main__":
    raise SystemExit(main())
