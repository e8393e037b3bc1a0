"""A second process for Pf, so that sampling never holds up a drag, and can be dropped when the slope changes."""

import _thread
import asyncio
import contextlib
import itertools
import multiprocessing
import os
import queue
import signal
import threading
import traceback
from collections.abc import AsyncIterator, Callable
from multiprocessing.connection import Connection
from multiprocessing.sharedctypes import Synchronized
from types import FrameType
from typing import NamedTuple

from .assessing import answers
from .compiling import count_compiling, rehearsal
from .faults import Reply, refusal_reply
from .folder import Folder
from .questions import Question
from .refusals import Refusal

_NUDGE = 0.01  # s between attempts to stop work that is no longer wanted
_NOT_TO_BE_BROKEN = ("importlib", "numba", "llvmlite", "threading", "concurrent")
_DROPPED = refusal_reply(Refusal("dropped"))


class _Message(NamedTuple):
    """To the worker, no `content` withdraws that question. From it, no content ends that answer."""

    number: int
    content: Question | Reply | None


class _Unwanted(BaseException):
    """Like Ctrl+C, it passes every `except Exception` on its way out."""


class _Answerer:
    """In the worker. A thread listens, and interrupts the main one when its question is no longer the latest."""

    def __init__(self, folder: Folder, pipe: Connection) -> None:
        self.folder, self.pipe = folder, pipe
        self.inbox = queue.SimpleQueue[_Message]()
        self.wanted: int | None = None
        self.computing: int | None = None

    @property
    def is_wasted(self) -> bool:
        return self.computing is not None and self.computing != self.wanted

    def listen(self) -> None:
        with contextlib.suppress(EOFError, OSError):
            while True:
                if self.pipe.poll(_NUDGE if self.is_wasted else 1.0):
                    message = self.pipe.recv()
                    self.wanted = message.number if message.content else None
                    self.inbox.put(message)
                if self.is_wasted:
                    _thread.interrupt_main()
        os._exit(0)  # The server is gone.

    def interrupt(self, _: int, frame: FrameType | None) -> None:
        """An import, a compilation or a lock that was broken off would spoil later answers."""
        modules = (own.f_globals.get("__name__", "") for own, _ in traceback.walk_stack(frame))
        if self.is_wasted and not any(str(own).startswith(_NOT_TO_BE_BROKEN) for own in modules):
            self.computing = None
            raise _Unwanted

    def answer(self, number: int, question: Question) -> None:
        replies = answers(self.folder, question)
        with contextlib.suppress(_Unwanted):
            while self.wanted == number:
                self.computing = number
                reply = next(replies, None)
                self.computing = None  # A reply that was half sent would spoil the pipe.
                self.pipe.send(_Message(number, reply))
                if reply is None:
                    return


def _work(folder: Folder, pipe: Connection, compiling: "Synchronized[int]") -> None:
    answerer = _Answerer(folder, pipe)
    signal.signal(signal.SIGINT, answerer.interrupt)
    threading.Thread(target=answerer.listen, daemon=True).start()
    count_compiling(compiling)
    list(answers(folder, rehearsal()))
    while True:
        number, question = answerer.inbox.get()
        if isinstance(question, Question):
            answerer.answer(number, question)


class Worker:
    """In the server. There is one question at a time, and a new one ends the answer to the last."""

    def __init__(self, folder: Folder) -> None:
        self._folder, self._context = folder, multiprocessing.get_context("spawn")
        self._numbers = itertools.count(1)
        self._listeners: dict[int, Callable[[Reply | None], object]] = {}
        self._start()

    def _start(self) -> None:
        self._pipe, far_end = self._context.Pipe()
        self._compiling = self._context.Value("i", 0, lock=False)
        self.process = self._context.Process(target=_work, args=(self._folder, far_end, self._compiling), daemon=True)
        self.process.start()
        far_end.close()
        self._outbox = queue.SimpleQueue[_Message | None]()
        self._is_alive = True
        threading.Thread(target=self._send, args=(self._pipe, self._outbox), daemon=True).start()
        threading.Thread(target=self._receive, daemon=True).start()

    @property
    def is_compiling(self) -> bool:
        return self._is_alive and bool(self._compiling.value)

    @staticmethod
    def _send(pipe: Connection, outbox: "queue.SimpleQueue[_Message | None]") -> None:
        """A large study fills the pipe of a worker that is still starting, and the server must not wait for that."""
        with contextlib.suppress(OSError):
            for message in iter(outbox.get, None):
                pipe.send(message)

    def _receive(self) -> None:
        with contextlib.suppress(EOFError, OSError):
            while True:
                number, reply = self._pipe.recv()
                if listener := self._listeners.get(number):
                    listener(reply)
        self._outbox.put(None)
        self._is_alive = False
        self._end_all(refusal_reply(Refusal("worker_died")))

    def _end_all(self, reason: Reply) -> None:
        listeners, self._listeners = self._listeners, {}
        for listener in listeners.values():
            with contextlib.suppress(RuntimeError):  # The server's loop has closed.
                listener(reason)
                listener(None)

    async def ask(self, question: Question) -> AsyncIterator[Reply]:
        self._end_all(_DROPPED)
        if not self._is_alive:
            self._start()
        number, loop, replies = next(self._numbers), asyncio.get_running_loop(), asyncio.Queue[Reply | None]()
        self._listeners[number] = lambda reply: loop.call_soon_threadsafe(replies.put_nowait, reply)
        self._outbox.put(_Message(number, question))
        try:
            while (reply := await replies.get()) is not None:
                yield reply
        finally:
            if self._listeners.pop(number, None):
                self._outbox.put(_Message(number, None))

    def close(self) -> None:
        self.process.kill()
        self.process.join()
