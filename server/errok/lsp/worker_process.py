"""The inside of a worker process, which runs one job at a time for `worker.Worker`.

Messages are pickles, each after its length, on pipes that only the server holds. When the server
goes, however it goes, the pipe closes and the worker exits at once, even in the middle of a job.
"""

from __future__ import annotations

import gc
import os
import pickle
import queue
import signal
import struct
import sys
import threading
import time
import traceback
from collections.abc import Callable
from typing import Any, BinaryIO

from errok.lsp.transport import take_standard_streams

LENGTH = struct.Struct("!Q")
CANCEL = LENGTH.pack(0)  # an empty message: give up the job that was sent last

_NICENESS = 10
_SECONDS_BETWEEN_REPORTS = 0.1


class _Cancelled(BaseException):
    """Unwinds a job."""


class _Job:
    def __init__(self, call: bytes, replies: BinaryIO) -> None:
        self._call = call
        self._replies = replies
        self._next_report = 0.0
        self.cancelled = False

    def run(self) -> None:
        try:
            function, args = pickle.loads(self._call)
            self._reply("result", function(*args))
        except _Cancelled:
            self._reply("result", None)
        except Exception as error:
            error.add_note(f"in the worker:\n{traceback.format_exc()}")
            self._reply("error", error)

    def report(self, step: str, fraction: float) -> None:
        if self.cancelled:
            raise _Cancelled
        if time.monotonic() >= self._next_report:
            self._next_report = time.monotonic() + _SECONDS_BETWEEN_REPORTS
            self._reply("progress", (step, fraction))

    def _reply(self, kind: str, value: object) -> None:
        self._replies.write(framed((kind, value)))
        self._replies.flush()


_running: list[_Job] = []


def framed(message: Any) -> bytes:
    data = pickle.dumps(message, pickle.HIGHEST_PROTOCOL)
    return LENGTH.pack(len(data)) + data


def report_progress(step: str, fraction: float) -> None:
    """For jobs to call now and then. It is also where a cancelled job ends."""
    for job in _running:
        job.report(step, fraction)


def main() -> None:
    requests, replies = take_standard_streams()
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C in a terminal is the server's to act on
    if sys.platform != "win32":
        os.nice(_NICENESS)
    gc.set_threshold(1_000_000)
    jobs: queue.SimpleQueue[_Job] = queue.SimpleQueue()
    threading.Thread(target=_receive, args=(requests, replies, jobs.put), daemon=True).start()
    try:
        while True:
            _running.append(jobs.get())
            _running[0].run()
            _running.clear()
            gc.collect()
    except BrokenPipeError:
        os._exit(0)


def _receive(requests: BinaryIO, replies: BinaryIO, submit: Callable[[_Job], None]) -> None:
    latest = None
    try:
        while len(header := requests.read(LENGTH.size)) == LENGTH.size:
            if header != CANCEL:
                latest = _Job(requests.read(LENGTH.unpack(header)[0]), replies)
                submit(latest)
            elif latest:
                latest.cancelled = True
    finally:
        os._exit(0)
