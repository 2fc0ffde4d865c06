"""A command's time and memory, as a user would meet them: a new process, start-up included."""

import os
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from dataclasses import dataclass

import psutil

from tests.support.filings import ROOT

SECONDS_A_SAMPLE = 0.05
SAMPLES_A_SEARCH = 10
MOST_SECONDS = 900


class CommandFailedError(Exception):
    """Its first line is for the table, and the rest is what the command said."""


@dataclass(frozen=True)
class Run:
    """`memory` is the resident bytes of all its processes together, sampled as it ran."""

    seconds: float
    memory: list[int]

    @property
    def peak(self):
        return max(self.memory)


class Command:
    """Runs `python -m`, or another `program`, with these arguments. Its clock goes only while it has a turn."""

    def __init__(self, *arguments, cache=None, program=(sys.executable, "-m"), python_path=None):
        self._line = [*program, *map(str, arguments)]
        self._environment = os.environ | ({"FILING_GEN_CACHE": str(cache)} if cache else {})
        if python_path:
            self._environment["PYTHONPATH"] = os.pathsep.join([str(python_path), str(ROOT)])
        self._child, self._family, self._seconds, self._memory = None, [], 0.0, []

    def __enter__(self):
        self._said = tempfile.TemporaryFile()
        return self

    def __exit__(self, *_):
        # A suspended process would not see Ctrl-C.
        self._tell_family(psutil.Process.kill)
        self._said.close()

    def take_turn(self, seconds):
        """Run for this long, and then stay suspended."""
        started = time.perf_counter()
        if self._child is None:
            self._child = subprocess.Popen(
                self._line, cwd=ROOT, env=self._environment, stdout=self._said, stderr=self._said
            )
        elif self._child.poll() is not None:
            return
        self._tell_family(psutil.Process.resume)
        while self._child.poll() is None and time.perf_counter() - started < seconds:
            if len(self._memory) % SAMPLES_A_SEARCH == 0:
                self._find_family()
            self._memory.append(sum(map(_resident, self._family)))
            with suppress(subprocess.TimeoutExpired):
                self._child.wait(SECONDS_A_SAMPLE)
        if self._child.poll() is None:
            self._find_family()
            self._tell_family(psutil.Process.suspend)
        self._seconds += time.perf_counter() - started

    def finish(self):
        self.take_turn(MOST_SECONDS)
        if (status := self._child.returncode) != 0:
            self._said.seek(0)
            problem = f"stopped after {MOST_SECONDS} s" if status is None else f"exit status {status}"
            raise CommandFailedError(f"{problem}\n{' '.join(self._line)}\n{self._said.read().decode(errors='replace')}")
        return Run(self._seconds, self._memory)

    def _find_family(self):
        with suppress(psutil.Error):
            parent = psutil.Process(self._child.pid)
            self._family = [parent, *parent.children(recursive=True)]

    def _tell_family(self, signal):
        for process in self._family:
            with suppress(psutil.Error):
                signal(process)


def run(*arguments, **options):
    with Command(*arguments, **options) as command:
        return command.finish()


def median(runs):
    return sorted(runs, key=lambda one: one.seconds)[len(runs) // 2]


def _resident(process):
    try:
        return process.memory_info().rss
    except psutil.Error:
        return 0
