"""The server's memory, open files and threads while sessions come and go, some of them broken off."""

import argparse
import json
import statistics
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from rig import Server, Targets, await_text, running, serving

TRIAL_S = (5, 8, 13)  # One wave of sessions after another for each, so that they overlap in every way.
WINDOWS = 6


def waves(server: Server, folder: Path, sessions: int, trial_s: int, until_s: float) -> tuple[int, int, int]:
    """Returns the sessions completed, those broken off on purpose, and the waves that failed."""
    complete = broken = failed = wave = 0
    log = folder / f"load{trial_s}.log"
    while time.monotonic() < until_s:
        wave += 1
        with running(*server.load_command(sessions, trial_s, 1), log=log) as load:
            if wave % 4 == 0:
                await_text(load, log, "all have joined")
                time.sleep(trial_s / 2)
                broken += sessions
                continue  # The stations vanish in mid-trial, and their sessions are aborted.
            output = load.communicate()[0]
        complete += json.loads(output)["sessions_complete"] if output else 0
        if load.returncode != 0:
            failed += 1
            print(log.read_text().splitlines()[-1], flush=True)
    return complete, broken, failed


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--minutes", type=float, default=30)
    parser.add_argument("--sessions", type=int, default=90, help="at most, at once")
    options = parser.parse_args()
    means_mb = []
    with tempfile.TemporaryDirectory() as name, serving(Path(name) / "lab.db") as server, ThreadPoolExecutor() as pool:
        start_s, window_s = time.monotonic(), options.minutes * 60 / WINDOWS
        size = max(1, options.sessions // len(TRIAL_S))
        jobs = [pool.submit(waves, server, Path(name), size, s, start_s + WINDOWS * window_s) for s in TRIAL_S]
        print(f"At the start: {server.memory_mb():.1f} MB, {server.open_files()} open files\n"
              "minute  mean MB  most MB  most files  most threads  database MB", flush=True)
        for window in range(1, WINDOWS + 1):
            readings: list[tuple[float, int, int]] = []
            while not readings or time.monotonic() < start_s + window * window_s:
                readings.append((server.memory_mb(), server.open_files(), server.status("Threads")))
                time.sleep(0.5)
            memory_mb, files, threads = zip(*readings)
            means_mb.append(statistics.mean(memory_mb))
            print(f"{window * window_s / 60:6.1f}  {means_mb[-1]:7.1f}  {max(memory_mb):7.1f}  {max(files):10}  "
                  f"{max(threads):12}  {(Path(name) / 'lab.db').stat().st_size / 1e6:11.0f}", flush=True)
        complete, broken, failed = (sum(column) for column in zip(*(job.result() for job in jobs)))
        print(f"At the end: {server.memory_mb():.1f} MB, {server.open_files()} open files, after {complete} complete "
              f"sessions and {broken} broken off")
        targets = Targets()
        targets.none("waves that failed", failed)
        targets.none("sessions left open", len(server.ask("session", "list", "--open")))
    # The first third fills the database's caches, which are bounded.
    growth = statistics.mean(means_mb[4:]) / statistics.mean(means_mb[2:4]) - 1
    targets.below("memory of the last third over the middle one's (%)", 100 * growth, 3)
    raise SystemExit(targets.lost)


if __name__ == "__main__":
    main()
