"""Runs one process, and takes its time and its peak memory."""

import os
import resource
import signal
import subprocess
import tempfile
import threading
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

PROJECT = Path(__file__).resolve().parent.parent

THREAD_SETTINGS = (
    "OMP_NUM_THREADS",
    "OPENBLAS_NUM_THREADS",
    "MKL_NUM_THREADS",
    "RAYON_NUM_THREADS",
)


class BenchError(Exception):
    """The benchmark cannot be trusted, or cannot go on."""


@dataclass
class Finished:
    seconds: float
    megabytes: float
    output: str
    errors: str
    cpu_seconds: float


def run(
    command: Sequence[object], limit: float, threads: int = 1, directory: Path = PROJECT
) -> Finished | None:
    """Runs the command, or gives None if it is not done in `limit` seconds.

    GNU time reads the memory, since a direct child of Python would be charged with Python's own.
    """
    environment = os.environ | dict.fromkeys(THREAD_SETTINGS, str(threads))
    with tempfile.NamedTemporaryFile("r") as memory:
        words = [
            str(word)
            for word in (
                "time",
                "--quiet",
                "--format=%M",
                "--output",
                memory.name,
                *command,
            )
        ]
        started, spent = time.perf_counter(), children_cpu_seconds()
        with subprocess.Popen(
            words,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            text=True,
            env=environment,
            cwd=directory,
            start_new_session=True,
        ) as child:
            # A timeout on `communicate` would poll for the exit, and blur the short times.
            alarm = threading.Timer(limit, os.killpg, (child.pid, signal.SIGKILL))
            alarm.start()
            try:
                output, errors = child.communicate()
                seconds = time.perf_counter() - started
            finally:
                alarm.cancel()
                if child.poll() is None:
                    os.killpg(child.pid, signal.SIGKILL)
        if child.returncode == -signal.SIGKILL:
            return None
        megabytes = int(memory.read()) * 1024 / 1e6
        return Finished(
            seconds, megabytes, output, errors, children_cpu_seconds() - spent
        )


def children_cpu_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def said(*command: object) -> str:
    """What a quick command prints."""
    return subprocess.run(
        [str(word) for word in command],
        cwd=PROJECT,
        capture_output=True,
        text=True,
        check=False,
    ).stdout.strip()
