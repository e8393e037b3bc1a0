"""What the page can ask of the server. Each answer is JSON, and a refusal is an answer like any other."""

import multiprocessing
import threading
from dataclasses import dataclass

from ..running.outputs import file_name
from . import drafts, fits, opening, outcomes, reading
from .compiling import count_compiling, rehearsal
from .drafts import Draft, DraftId
from .faults import Reply
from .folder import Folder
from .jobs import Jobs, Order
from .questions import AboutStudy, Asked, Question
from .sketching import sketch
from .uploads import COMPANIONS, LIMITS
from .worker import Worker


@dataclass(frozen=True)
class Start:
    """From the command line: the language, and the `file` in the folder or the bundled `case` to open."""

    lang: str = "en"
    file: str = ""
    case: str = ""


class Named(Asked):
    name: str


class Typed(Named):
    text: str


class AboutDraft(Asked):
    id: DraftId


class AboutJob(Asked):
    id: str
    house: str = ""


class Saving(AboutStudy):
    seal: str = ""


class Api:
    """`routes.py` gives each call its address."""

    def __init__(self, folder: Folder, start: Start) -> None:
        self.folder, self._start = folder, start
        self.jobs, self.worker = Jobs(folder), Worker(folder)
        self._compiling = multiprocessing.get_context("spawn").Value("i", 0, lock=False)
        count_compiling(self._compiling)
        threading.Thread(target=sketch, args=(folder, rehearsal()), daemon=True).start()

    def close(self) -> None:
        self.jobs.close()
        self.worker.close()

    def home(self, asked: Asked) -> Reply:
        return {
            "folder": str(self.folder.root),
            "start": vars(self._start),
            "cases": opening.cases(asked.say),
            "studies": opening.studies_in(self.folder),
            "drafts": drafts.unsaved(self.folder),
            "limits": LIMITS,
            "companions": COMPANIONS,
        }

    def status(self, _: Asked) -> Reply:
        is_compiling = bool(self._compiling.value) or self.worker.is_compiling
        return {"is_compiling": is_compiling, "jobs": self.jobs.statuses()}

    def case(self, asked: Named) -> Reply:
        return {"document": opening.from_case(self.folder, asked.name).model_dump()}

    def read(self, dropped: reading.Dropped) -> Reply:
        return reading.read(self.folder, dropped)

    def fit(self, asked: fits.LabSoil) -> Reply:
        return fits.fit(self.folder, asked)

    def sketch(self, question: Question) -> Reply:
        return sketch(self.folder, question)

    def text(self, asked: AboutStudy) -> Reply:
        return {"text": asked.document.text()}

    def parse(self, typed: Typed) -> Reply:
        return {"document": opening.from_text(self.folder, typed.name, typed.text).model_dump()}

    def save(self, saving: Saving) -> Reply:
        return drafts.save(self.folder, saving.document, saving.seal)

    def keep(self, draft: Draft) -> Reply:
        drafts.keep(self.folder, draft)
        return {}

    def draft(self, asked: AboutDraft) -> Reply:
        return {"draft": drafts.find(self.folder, asked.id).model_dump()}

    def discard(self, asked: AboutDraft) -> Reply:
        drafts.discard(self.folder, asked.id)
        return {}

    def start(self, order: Order) -> Reply:
        return {"job": self.jobs.start(order).status()}

    def cancel(self, asked: AboutJob) -> Reply:
        self.jobs.find(asked.id).cancel()
        return {}

    def outcome(self, asked: AboutJob) -> Reply:
        return outcomes.outcome(asked.say, self.jobs.find(asked.id))

    def section(self, asked: AboutJob) -> Reply:
        tables = outcomes.section_of(self.jobs.find(asked.id), asked.house)
        return {
            "document": {"name": self.folder.free_name(f"{file_name(asked.house)}.toml"), "base": "", "tables": tables}
        }
