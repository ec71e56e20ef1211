"""A study's job, as the command in a process of its own. Its record is on disk, so it outlives
the page and the server.
"""

import json
import re
import signal
import subprocess
import sys
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import psutil

from fea.errors import InputError
from fea.files import write_json, writing

COMMANDS = {"run": ["run"], "improve": ["improve"], "pdf": ["report", "--pdf"]}

_PROGRAM = sys.executable, "-P", "-X", "utf8", "-m", "fea"  # -P: no module of the served folder
_PATIENCE_S = 2
_STEP = re.compile(r"\[ *[\d.]+ s\] (.*?)(?:; ((?:about|at most) \S+ \w+ left))?$", re.MULTILINE)
_ENDED = "Nothing more will come: its process has ended. Earlier results are whole."


@dataclass(frozen=True)
class Job:
    folder: Path  # of its record and what it prints

    def start(self, name: str, study: Path, root: Path) -> None:
        if self.is_running:
            raise InputError("A job of this study is running. Wait for it, or cancel it.")
        command = [*_PROGRAM, *COMMANDS[name], "--", str(study)]
        with writing(self.folder):
            self.folder.mkdir(parents=True, exist_ok=True)
            self.forget()
            with (self.folder / "out").open("xb") as out, (self.folder / "err").open("xb") as err:
                streams = subprocess.DEVNULL, out, err
                process = psutil.Popen(
                    command, -1, None, *streams, cwd=root, start_new_session=True
                )
        write_json(self.folder / "process.json", [process.pid, process.create_time()])

    @property
    def is_running(self) -> bool:
        return self._process() is not None

    def progress(self) -> dict[str, object]:
        steps = _STEP.findall(self._printed("err")) or [("starting", "")]
        left = next((left for _, left in reversed(steps) if left), "")
        return {"running": self.is_running, "step": steps[-1][0], "left": left}

    @property
    def failure(self) -> str:
        """Return why the last job gave no result, if it has ended without one."""
        if self.is_running or not (self.folder / "process.json").exists() or self._printed("out"):
            return ""
        return self._printed("err").partition("bucket-fea: ")[2] or _ENDED

    def cancel(self) -> None:
        """Stop it as Ctrl-C would, and then by force: a factorisation does not listen."""
        with suppress(psutil.Error):
            if process := self._process():
                family = [process, *process.children(recursive=True)]
                process.send_signal(signal.SIGTERM if sys.platform == "win32" else signal.SIGINT)
                for each in psutil.wait_procs(family, _PATIENCE_S)[1]:
                    with suppress(psutil.Error):
                        each.kill()
                psutil.wait_procs(family, _PATIENCE_S)
        with writing(self.folder):
            self.forget()

    def forget(self) -> None:
        for name in "process.json", "out", "err":
            (self.folder / name).unlink(missing_ok=True)

    def _process(self) -> psutil.Process | None:
        with suppress(psutil.Error, ValueError):
            number, born = json.loads(self._printed("process.json"))
            process = psutil.Process(number)  # the number may be another's by now
            if abs(process.create_time() - born) < 2 and process.status() != psutil.STATUS_ZOMBIE:
                return process
        return None

    def _printed(self, name: str) -> str:
        file = self.folder / name
        return (
            file.read_text("utf-8", "replace") if file.is_file() and not file.is_symlink() else ""
        )
