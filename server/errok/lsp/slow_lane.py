"""Tables, conflicts and their examples, worked out in a worker while the user goes on typing.

A newer version cancels the work on an older one. Until new findings arrive the last ones stay,
moved along with the text, so nothing flickers.
"""

from __future__ import annotations

import asyncio
import logging
import os
from collections.abc import Callable

from errok import checking
from errok.lsp import jobs
from errok.lsp.files import File
from errok.lsp.progress import WorkProgress
from errok.lsp.server import Server
from errok.lsp.uris import name_in
from errok.lsp.worker import WorkerDied
from errok_parser.diagnostics import Diagnostic

logger = logging.getLogger(__name__)

# Longer than the gap between two keystrokes of a word, and too short to be felt after the last.
_PAUSE_SECONDS = 0.2


class SlowLane:
    def __init__(self, server: Server, on_findings: Callable[[File], None]) -> None:
        self._server = server
        self._on_findings = on_findings
        self._tasks: dict[str, asyncio.Task[None]] = {}

    def follow(self, file: File) -> None:
        """Analyses a file as it now stands, if it is a grammar without errors."""
        pause = _PAUSE_SECONDS if file.uri in self._tasks else 0
        self.drop(file.uri)
        self._tasks[file.uri] = asyncio.create_task(self._analyse(file, pause))

    def drop(self, uri: str) -> None:
        if task := self._tasks.pop(uri, None):
            task.cancel()

    async def _analyse(self, file: File, pause: float) -> None:
        await asyncio.sleep(pause)
        try:
            if file.setting.engine and checking.is_ready_for_analysis(file.document):
                revision = file.revision
                analysis = await self._in_worker(file)
                if revision == file.revision and analysis.diagnostics is not None:
                    before = file.diagnostics
                    file.take_analysis(analysis)
                    if file.diagnostics != before:
                        self._on_findings(file)
        except Exception:
            logger.exception("the analysis of %s failed", file.uri)

    async def _in_worker(self, file: File) -> jobs.Analysis:
        expected = file.setting.project.conflicts_expected_in(file.path)
        arguments = (file.snapshot(), expected, file.analysis.fingerprint)
        progress = WorkProgress(self._server, f"Analysing {os.path.basename(name_in(file.uri))}")
        try:
            return await self._server.analyst.run(
                jobs.analyse, *arguments, progress=progress.report
            )
        except (WorkerDied, MemoryError) as error:
            message = f"conflicts were not checked: {str(error) or 'out of memory'}"
            return jobs.Analysis(None, [Diagnostic("warning", "limit", message, 0, 0)])
        finally:
            progress.end()
