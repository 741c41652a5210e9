"""A server and its clients as processes, and what /proc says of them, for the benchmarks of load, soak and storage.

The programs come from build/, or from the folder in MIRRORLAB_BUILD. Databases go below TMPDIR, which should be on
the kind of disk that a server would have.
"""

import json
import os
import re
import subprocess
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("MIRRORLAB_BUILD", ROOT / "build")).resolve()
SHARED = Path(os.environ.get("MIRRORLAB_SHARED", ROOT.parent / "shared"))
ENVIRONMENT = {name: value for name, value in os.environ.items() if not name.startswith("MIRRORLAB_")} | {
    "MIRRORLAB_TOKEN": "a-token-for-benchmarks",
    "SDL_VIDEODRIVER": "dummy",
}


@contextmanager
def running(*command: object, log: Path) -> Iterator["subprocess.Popen[str]"]:
    """Starts a program, and ends it with the block."""
    with log.open("w") as errors:
        process = subprocess.Popen(
            [str(word) for word in command], env=ENVIRONMENT, stdout=subprocess.PIPE, stderr=errors, text=True)
    with process:
        try:
            yield process
        finally:
            process.terminate()
            try:
                process.wait(30)
            except subprocess.TimeoutExpired:
                process.kill()


def mirrorlab(*arguments: object) -> str:
    command = [str(word) for word in (BUILD / "bin/mirrorlab", *arguments)]
    done = subprocess.run(command, env=ENVIRONMENT, capture_output=True, text=True)
    if done.returncode != 0:
        raise SystemExit(f"{' '.join(command)} failed: {done.stderr}")
    return done.stdout


def await_text(process: "subprocess.Popen[str]", log: Path, pattern: str) -> "re.Match[str]":
    while not (found := re.search(pattern, log.read_text())):
        if process.poll() is not None:
            raise SystemExit(f"a program ended early: {log.read_text()}")
        time.sleep(0.05)
    return found


class Server:
    def __init__(self, process: "subprocess.Popen[str]", log: Path) -> None:
        self.address = await_text(process, log, r"listening on (127\.0\.0\.1:\d+)").group(1)
        self.proc = Path(f"/proc/{process.pid}")

    def cpu_s(self) -> float:
        fields = (self.proc / "stat").read_text().rsplit(")", 1)[1].split()
        return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")

    def status(self, key: str) -> int:
        return int((self.proc / "status").read_text().split(f"\n{key}:")[1].split()[0])

    def memory_mb(self, key: str = "VmRSS") -> float:
        return self.status(key) * 1024 / 1e6

    def open_files(self) -> int:
        return len(os.listdir(self.proc / "fd"))

    def ask(self, *arguments: object) -> Any:
        return json.loads(mirrorlab(*arguments, "--server", self.address, "--json"))

    def load_command(self, sessions: int, duration_s: float, countdown_s: float = 3) -> list[object]:
        return [BUILD / "bin/mirrorlab", "load", "--server", self.address, "--sessions", sessions,
                "--duration", duration_s, "--countdown", countdown_s, "--json"]

    def station_command(self, program: str, code: str, folder: Path) -> list[object]:
        return [BUILD / "bin" / program, "--server", self.address, "--join", code, "--spool", folder / "spool"]


@contextmanager
def serving(database: Path, *arguments: object) -> Iterator[Server]:
    log = database.with_suffix(".log")
    with running(BUILD / "bin/mirrorlab-server", "--db", database, "--listen", "127.0.0.1:0", *arguments,
                 log=log) as process:
        yield Server(process, log)


def synthetic_movement(folder: Path, seed: int, duration_s: float) -> Path:
    file = folder / f"synthetic{seed}.csv"
    if not file.exists():
        mirrorlab("synthesize", "--seed", seed, "--duration", duration_s, "--out", file)
    return file


class Targets:
    """Prints each figure beside its target. A miss is a result, and only lost data is a failure."""

    def __init__(self) -> None:
        self.lost = False

    def below(self, what: str, value: float, limit: float) -> None:
        print(f"  {what:58} {value:10.4g}   target under {limit:g}: {'met' if value < limit else 'MISSED'}", flush=True)

    def none(self, what: str, count: int) -> None:
        print(f"  {what:58} {count:10}   target 0: {'met' if count == 0 else 'MISSED'}", flush=True)
        self.lost |= count != 0
