"""The server's main loop, from the first message to the end of the process.

A thread reads ahead, so the loop knows what is waiting: it publishes only the last version of a
burst of edits, and does not start a request that has already been cancelled.
"""

from __future__ import annotations

import asyncio
import gc
import logging
import os
import signal
import sys
import threading
import time
from collections import deque
from contextlib import suppress
from typing import Any, BinaryIO, NoReturn

from lsprotocol import types

from errok.lsp.diagnostics import Publisher
from errok.lsp.server import Server
from errok.lsp.transport import messages_in, take_standard_streams

logger = logging.getLogger(__name__)

_SECONDS_BETWEEN_LOOKS = 0.5  # at the disk, and at whether the editor is still there

# Python's collector would stop a keystroke to scan whole trees, which hold no cycles. So it is off:
# new objects are collected after an answer is out, and all of them only once the user has paused.
_NEW_OBJECTS_BEFORE_COLLECTION = 2000
_IDLE_SECONDS_BEFORE_FULL_COLLECTION = 15.0
_MOST_BATCHES_BETWEEN_FULL_COLLECTIONS = 5000


def serve() -> NoReturn:
    reader, writer = take_standard_streams()
    logging.basicConfig(level=logging.WARNING, format="errok: %(levelname)s: %(message)s")
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # nothing needs saving, and workers follow us
    gc.disable()
    gc.freeze()

    async def run() -> NoReturn:
        status = await Session(reader, writer).run()
        # The usual exit would wait for the reading thread, and then take every tree apart.
        os._exit(status)

    asyncio.run(run())


class Session:
    def __init__(self, reader: BinaryIO, writer: BinaryIO) -> None:
        self._reader = reader
        self._writer = writer
        self._loop = asyncio.get_running_loop()
        self._ended = asyncio.Event()
        self._inbox: deque[Any] = deque()
        self._cancelled: set[int | str] = set()  # by cancellations that are still in the inbox
        self._batches = 0  # since the last full collection
        self._last_batch = time.monotonic()
        self._editor_was_seen = False
        self._server = Server()
        self._server.protocol.set_writer(self)
        self._publisher = Publisher(self._server)
        self._publisher.register()
        self._server.files.on_change = self._publisher.flush

    async def run(self) -> int:
        """The exit status: 0 only after a `shutdown`, as the protocol has it."""
        threading.Thread(target=self._read_ahead, daemon=True).start()
        self._look_around()
        await self._ended.wait()
        await self._server.analyst.close()
        await self._server.errands.close()
        return 0 if self._server.protocol.is_shut_down else 1

    def write(self, data: bytes) -> None:
        try:
            self._writer.write(data)
            self._writer.flush()
        except OSError:
            self.close()

    def close(self) -> None:
        self._ended.set()

    def _read_ahead(self) -> None:
        try:
            for message in messages_in(self._reader):
                if (request := _cancelled_by(message)) is not None:
                    self._cancelled.add(request)
                self._inbox.append(message)
                self._loop.call_soon_threadsafe(self._handle_batch)
        finally:
            self._loop.call_soon_threadsafe(self.close)

    def _handle_batch(self) -> None:
        batch = [self._inbox.popleft() for _ in range(len(self._inbox))]
        if not batch:
            return
        edits_ahead = sum(_method_of(each) == types.TEXT_DOCUMENT_DID_CHANGE for each in batch)
        protocol = self._server.protocol
        for message in batch:
            if _method_of(message) == types.EXIT or self._ended.is_set():
                self.close()
                return
            edits_ahead -= _method_of(message) == types.TEXT_DOCUMENT_DID_CHANGE
            self._cancelled.discard(_cancelled_by(message))
            protocol.receive(message, self._cancelled)
            if not edits_ahead and not protocol.is_shut_down:
                self._publish()
        self._watch_editor()
        self._collect_garbage()

    def _publish(self) -> None:
        try:
            self._publisher.flush()
        except Exception:
            logger.exception("publishing diagnostics failed")

    def _collect_garbage(self) -> None:
        self._batches += 1
        self._last_batch = time.monotonic()
        if self._batches >= _MOST_BATCHES_BETWEEN_FULL_COLLECTIONS:
            self._batches = 0
            gc.collect()
        elif gc.get_count()[0] > _NEW_OBJECTS_BEFORE_COLLECTION:
            gc.collect(1)

    def _look_around(self) -> None:
        self._loop.call_later(_SECONDS_BETWEEN_LOOKS, self._look_around)
        self._watch_editor()
        if self._inbox or self._server.protocol.is_shut_down:
            return
        self._server.files.refresh()
        self._publish()
        for file in self._server.files.open_files.values():
            if file.setting.engine and file.setting.recovery == "resilient":
                file.setting.engine.parser.prepare_recovery()
        idle = time.monotonic() - self._last_batch > _IDLE_SECONDS_BEFORE_FULL_COLLECTION
        if self._batches and idle:
            self._batches = 0
            self._server.files.release_closed_files()
            gc.collect()
        elif idle:
            gc.collect(1)

    def _watch_editor(self) -> None:
        """Our input closes when the editor ends, unless another process has inherited the pipe.

        An editor that was never seen is on another machine or in another container.
        """
        editor = self._server.client.process_id
        if not editor or sys.platform == "win32":
            return
        try:
            with suppress(PermissionError):
                os.kill(editor, 0)
            self._editor_was_seen = True
        except ProcessLookupError:
            if self._editor_was_seen:
                self.close()


def _method_of(message: Any) -> object:
    return message.get("method") if isinstance(message, dict) else None


def _cancelled_by(message: Any) -> int | str | None:
    if _method_of(message) == types.CANCEL_REQUEST:
        with suppress(TypeError, KeyError):
            if isinstance(request := message["params"]["id"], int | str):
                return request
    return None
