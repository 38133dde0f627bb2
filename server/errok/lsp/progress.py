"""Progress in the editor's status bar, for work that proves slow enough to mention."""

from __future__ import annotations

import time
from concurrent.futures import Future
from itertools import count
from typing import Any

from lsprotocol import types

from errok.lsp.server import Server

_QUIET_SECONDS = 0.3
_tokens = (f"errok-{number}" for number in count())


class WorkProgress:
    def __init__(self, server: Server, title: str) -> None:
        self._server = server
        self._title = title
        self._token = next(_tokens)
        self._due = time.monotonic() + _QUIET_SECONDS
        self._creation: Future[Any] | None = None
        self._latest: dict[str, Any] = {"percentage": 0}
        self._begun = False
        self._ended = not server.client.has("window.workDoneProgress")

    def report(self, step: str, fraction: float) -> None:
        if self._ended or time.monotonic() < self._due:
            return
        percentage = max(self._latest["percentage"], min(round(fraction * 100), 100))
        self._latest = {"message": step, "percentage": percentage}
        if self._begun:
            self._send(kind="report", **self._latest)
        elif self._creation is None:
            params = types.WorkDoneProgressCreateParams(self._token)
            method = types.WINDOW_WORK_DONE_PROGRESS_CREATE
            self._creation = self._server.protocol.send_request(method, params)
            self._creation.add_done_callback(self._begin)

    def end(self) -> None:
        self._ended = True
        if self._begun:
            self._send(kind="end")

    def _begin(self, creation: Future[Any]) -> None:
        """A token may be used only once the client has agreed to it."""
        if not creation.cancelled() and creation.exception() is None:
            self._begun = True
            self._send(kind="begin", title=self._title, **self._latest)
            if self._ended:
                self._send(kind="end")

    def _send(self, **value: Any) -> None:
        self._server.protocol.notify(types.PROGRESS, {"token": self._token, "value": value})
