"""Long work, as the command line itself in a process of its own. Each job writes to a new folder."""

import contextlib
import datetime
import re
import secrets
import shutil
import subprocess
import sys
import threading
import time
from pathlib import Path
from typing import Literal

import tomli_w

from ..inputs.schema.study import Study
from ..inputs.tables.choices import Choices
from ..running.district import SAVED
from .faults import Reply
from .folder import Folder, Tables
from .questions import AboutStudy
from .refusals import Refusal

Command = Literal["run", "design", "forecast", "map"]
State = Literal["running", "done", "failed", "cancelled"]
_SUMMARIES = {"run": "results.json", "design": "design.json", "forecast": "forecast.json", "map": "map.json"}
_STEP = re.compile(r"(\d+)/(\d+)")
_LINES_SHOWN = 60
MAP_SECTIONS = 200  # houses whose sections a map cuts, unless the study asks for more


class RecentRain(Choices):
    file: str
    date_order: Literal["dmy", "mdy"] | None = None
    year: int | None = None

    def options(self, folder: Folder) -> list[str]:
        plain = self.model_dump(exclude={"file", "columns", "units"}, exclude_none=True)
        return [
            f"--rain={folder.file(self.file)}",
            *(f"--{key.replace('_', '-')}={own}" for key, own in plain.items()),
            *(f"--column={key}={own}" for key, own in self.columns.items()),
            *(f"--unit={key}={own}" for key, own in self.units.items()),
        ]


class Order(AboutStudy):
    """The page's `draft` and `stamp` tell it later which study the job ran on, and whether that has changed."""

    command: Command
    draft: str = ""
    stamp: str = ""
    part: str = ""
    measures: list[Literal["wall", "cut", "drain", "nails", "piles", "plants"]] = []
    rain: RecentRain | None = None
    today: datetime.date | None = None

    def options(self, folder: Folder) -> list[str]:
        """Each is one word with its value, so that no name of the user's can pass for an option."""
        if self.command == "design":
            return [f"--slope={self.part}", *(f"--measure={own}" for own in self.measures)]
        if self.command == "forecast":
            if not self.rain:
                raise Refusal("no_rain")
            return [*self.rain.options(folder), *([f"--today={self.today}"] if self.today else [])]
        return []

    def tables(self, study: Study) -> Tables:
        """With the title that the saved file would give."""
        tables: Tables = self.document.settled() | {"title": study.title}
        if self.command == "map" and study.terrain:
            tables["terrain"]["sections"] = max(study.terrain.sections, MAP_SECTIONS)
        return tables


class Job:
    def __init__(self, folder: Folder, order: Order) -> None:
        self.id, self.order, self._folder = secrets.token_hex(8), order, folder
        self.study, options = order.checked(folder), order.options(folder)
        suffix = "results" if order.command == "run" else order.command
        stem = Path(order.document.name).stem.replace(".", "-")
        self.out = folder.file(folder.free_name(f"{stem}-{suffix}"))
        # Beside the files that it names, and hidden.
        self._source = folder.inside(f".lereng-{self.id}.toml")
        self._source.write_bytes(tomli_w.dumps(order.tables(self.study)).encode())
        self.out.mkdir()
        self._log = folder.own(f"{self.id}.log")
        self._lines: list[str] = []
        self._started, self._seconds = time.monotonic(), 0.0
        self._is_cancelled = False
        self.state: State = "running"
        # -P keeps the folder's own files from being imported.
        lereng = [sys.executable, "-P", "-X", "utf8", "-m", "lereng.studies", order.command, str(self._source)]
        with self._log.open("xb") as log:
            self._process = subprocess.Popen(
                [*lereng, f"--out={self.out}", f"--lang={order.lang}", *options],
                cwd=folder.root,
                stdin=subprocess.DEVNULL,
                stdout=subprocess.DEVNULL,
                stderr=log,
            )
        self._waiter = threading.Thread(target=self._finish, daemon=True)
        self._waiter.start()

    @property
    def summary(self) -> Path:
        return self.out / _SUMMARIES[self.order.command]

    def _finish(self) -> None:
        """A status of 1 with a summary means that some slope could not be computed, which the summary lists."""
        is_done = self._process.wait() in (0, 1) and self.summary.exists()
        self._lines, self._seconds = self._said(), time.monotonic() - self._started
        if not is_done:
            shutil.rmtree(self.out, ignore_errors=True)
        for path in (self._source, self._log):
            with contextlib.suppress(OSError):
                path.unlink()
        self.state = "done" if is_done else "cancelled" if self._is_cancelled else "failed"

    def cancel(self) -> None:
        self._is_cancelled = True
        self._process.kill()
        self._waiter.join()

    def _said(self) -> list[str]:
        try:
            text = self._log.read_text("utf-8", errors="replace")
        except OSError:
            return self._lines
        return self._folder.shortened(text).replace(self._source.name, self.order.document.name).splitlines()

    def _progress(self, lines: list[str]) -> tuple[int, int] | None:
        if self.order.command == "run":
            parts = len(self.study.slopes) + sum(not own.slope for own in self.study.walls)
            return len(list((self.out / SAVED).glob("*.json"))), parts
        steps = [(int(step[1]), int(step[2])) for line in lines if (step := _STEP.fullmatch(line))]
        return steps[-1] if steps else None

    def status(self) -> Reply:
        state, lines = self.state, self._said()
        is_running = state == "running"
        return self.order.model_dump(include={"command", "draft", "stamp", "part"}) | {
            "id": self.id,
            "state": state,
            "folder": self.out.name,
            "seconds": round(time.monotonic() - self._started if is_running else self._seconds),
            "progress": self._progress(lines) if is_running else None,
            "said": [own for own in lines if not _STEP.fullmatch(own)][:_LINES_SHOWN],
        }


class Jobs:
    """One runs at a time, since each takes every core."""

    def __init__(self, folder: Folder) -> None:
        self._folder, self._lock = folder, threading.Lock()
        self._all: dict[str, Job] = {}

    def start(self, order: Order) -> Job:
        with self._lock:
            if any(own.state == "running" for own in self._all.values()):
                raise Refusal("busy")
            job = Job(self._folder, order)
            self._all[job.id] = job
        return job

    def find(self, job_id: str) -> Job:
        if job_id not in self._all:
            raise Refusal("no_job")
        return self._all[job_id]

    def statuses(self) -> list[Reply]:
        return [own.status() for own in reversed(list(self._all.values()))]

    def close(self) -> None:
        for job in self._all.values():
            job.cancel()
