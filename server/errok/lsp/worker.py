"""A process of low priority that runs slow jobs for the server, one at a time.

It starts with its first job, is replaced if it dies, and retires when it has long been idle.
"""

from __future__ import annotations

import asyncio
import json
import pickle
import subprocess
import sys
from asyncio.subprocess import Process
from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar

from errok.checking import Progress
from errok.lsp.worker_process import CANCEL, LENGTH, framed

Result = TypeVar("Result")

# A cancelled job stops at its next progress report. One that does not is killed with its process.
_SECONDS_TO_STOP = 3.0
_IDLE_SECONDS = 300.0

# With `-P`, and unlike with `multiprocessing`, nothing is ever imported from the current folder.
_START = (
    "import json, sys; sys.path[:] = json.loads(sys.argv[1]); "
    "from errok.lsp.worker_process import main; main()"
)


class WorkerDied(Exception):
    """Its message is for the user."""


class Worker:
    def __init__(self) -> None:
        self._process: Process | None = None
        self._turn = asyncio.Lock()
        self._deadline: asyncio.TimerHandle | None = None

    async def run(
        self, function: Callable[..., Result], *args: Any, progress: Progress | None = None
    ) -> Result:
        """The function's result or exception. If the process dies, a new one tries once more."""
        call = framed((function, args))
        result: Result
        try:
            result = await self._attempt(call, progress)
        except WorkerDied:
            result = await self._attempt(call, progress)
        return result

    def kill(self) -> None:
        process, self._process = self._process, None
        if process:
            with suppress(ProcessLookupError):
                process.kill()

    async def close(self) -> None:
        process = self._process
        self.kill()
        if process:
            await process.wait()

    async def _attempt(self, call: bytes, progress: Progress | None) -> Any:
        await self._turn.acquire()
        try:
            self._kill_after(None)
            process = self._process = self._process or await _start()
        except BaseException as error:
            self._turn.release()
            if isinstance(error, OSError):
                raise WorkerDied(f"the worker process cannot start: {error}") from error
            raise
        assert process.stdin is not None
        process.stdin.write(call)
        # The reply is awaited even after a cancellation, or the next job would get it.
        reply = asyncio.ensure_future(self._reply(process, progress))
        reply.add_done_callback(self._end_turn)
        try:
            kind, value = await asyncio.shield(reply)
        except asyncio.CancelledError:
            if not reply.done():
                process.stdin.write(CANCEL)
                self._kill_after(_SECONDS_TO_STOP)
            raise
        if kind == "error":
            raise value
        return value

    async def _reply(self, process: Process, progress: Progress | None) -> tuple[str, Any]:
        assert process.stdout is not None
        while True:
            try:
                (length,) = LENGTH.unpack(await process.stdout.readexactly(LENGTH.size))
                kind, value = pickle.loads(await process.stdout.readexactly(length))
            except (asyncio.IncompleteReadError, ConnectionError):
                self.kill()
                return "error", WorkerDied("the worker process was killed")
            if kind != "progress":
                return kind, value
            if progress:
                progress(*value)

    def _end_turn(self, _reply: object) -> None:
        self._kill_after(_IDLE_SECONDS)
        self._turn.release()

    def _kill_after(self, seconds: float | None) -> None:
        if self._deadline:
            self._deadline.cancel()
        loop = asyncio.get_running_loop()
        self._deadline = loop.call_later(seconds, self.kill) if seconds else None


async def _start() -> Process:
    options = ["-I"] if sys.flags.isolated else ["-P"]
    if sys.flags.no_site:
        options.append("-S")
    flags = 0
    if sys.platform == "win32":
        flags = subprocess.BELOW_NORMAL_PRIORITY_CLASS | subprocess.CREATE_NO_WINDOW
    return await asyncio.create_subprocess_exec(
        sys.executable,
        *options,
        "-c",
        _START,
        json.dumps([entry for entry in sys.path if entry]),
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        creationflags=flags,
    )
