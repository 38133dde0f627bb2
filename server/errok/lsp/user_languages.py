"""The languages that users define, kept up to date with their grammars, saved or not.

The first load is at once, as a file is waiting for it. Later ones run in a worker, and until one
succeeds the last good version keeps serving.
"""

from __future__ import annotations

import asyncio
import logging
from collections.abc import Callable, Collection
from contextlib import suppress

from errok.languages import UnusableGrammar, load_language
from errok.lsp import jobs
from errok.lsp.reading import Buffers, Reading
from errok.lsp.worker import Worker
from errok_grammar.language import Language

logger = logging.getLogger(__name__)

_PAUSE_SECONDS = 0.05  # lets a burst of keystrokes, or a save in several steps, pass


class UserLanguage:
    def __init__(self, path: str, buffers: Buffers) -> None:
        self.engine: Language | None = None  # the last good version
        self.fault: UnusableGrammar | None = None  # of the grammar as it now stands
        self.reading = Reading(buffers)
        self.reload: asyncio.Task[None] | None = None
        try:
            self.engine = load_language(path, self.reading)
        except UnusableGrammar as fault:
            self.fault = fault.with_traceback(None)
        if self.fault and self.reading.open_texts():  # what is saved may still be good
            with suppress(UnusableGrammar):
                self.engine = load_language(path)


class UserLanguages:
    def __init__(
        self,
        worker: Worker,
        buffers: Buffers,
        grammar_buffers: Callable[[], dict[str, str]],
        on_reload: Callable[[str], None],
    ) -> None:
        self._worker = worker
        self._buffers = buffers
        self._grammar_buffers = grammar_buffers
        self._on_reload = on_reload
        self.loaded: dict[str, UserLanguage] = {}  # by the grammar's path

    def get(self, path: str) -> UserLanguage:
        if path not in self.loaded:
            self.loaded[path] = UserLanguage(path, self._buffers)
        return self.loaded[path]

    def refresh(self, among: Collection[str] | None = None) -> None:
        """Starts to reload each language whose grammar or imports have changed."""
        for path, language in self.loaded.items():
            if language.reading.is_stale(among):
                language.reading.catch_up()
                if language.reload:
                    language.reload.cancel()
                language.reload = asyncio.create_task(self._reload(path, language))

    async def _reload(self, path: str, language: UserLanguage) -> None:
        await asyncio.sleep(_PAUSE_SECONDS)
        try:
            result, seen = await self._worker.run(jobs.load_packed, path, self._grammar_buffers())
        except Exception:
            logger.exception("reloading %s failed", path)
            return
        language.reading = Reading(self._buffers, seen)
        if isinstance(result, UnusableGrammar):
            language.fault = result
        else:
            language.engine, language.fault = result.unpacked(), None
        self._on_reload(path)
