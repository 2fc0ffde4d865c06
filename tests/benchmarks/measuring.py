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


@dataclass(frozen=True)
class Run:
    """`memory` is the resident bytes of all its processes together, sampled as it ran."""

    seconds: float
    memory: list[int]

    @property
    def peak(self):
        return max(self.memory)


def run(*arguments, cache=None):
    """Runs `python -m` with these arguments."""
    environment = os.environ | ({"FILING_GEN_CACHE": str(cache)} if cache else {})
    command = [sys.executable, "-m", *map(str, arguments)]
    with tempfile.TemporaryFile() as said:
        started = time.perf_counter()
        child = subprocess.Popen(command, cwd=ROOT, env=environment, stdout=said, stderr=said)
        parent, family, memory = psutil.Process(child.pid), [], []
        while child.poll() is None:
            if len(memory) % SAMPLES_A_SEARCH == 0:
                with suppress(psutil.Error):
                    family = [parent, *parent.children(recursive=True)]
            memory.append(sum(map(_resident, family)))
            with suppress(subprocess.TimeoutExpired):
                child.wait(SECONDS_A_SAMPLE)
        seconds = time.perf_counter() - started
        if child.returncode:
            said.seek(0)
            raise SystemExit(f"{' '.join(command)} failed:\n{said.read().decode(errors='replace')}")
    return Run(seconds, memory)


def median(runs):
    return sorted(runs, key=lambda one: one.seconds)[len(runs) // 2]


def _resident(process):
    try:
        return process.memory_info().rss
    except psutil.Error:
        return 0
