"""Bytes for a trial, and how listing, exporting and collecting depend on the number of trials."""

import argparse
import sqlite3
import tempfile
import time
from contextlib import ExitStack, closing
from pathlib import Path

from rig import Targets, mirrorlab, running, serving, synthetic_movement

LOADED = 20  # Trials that are written at once share pages less well than one alone.
DISPLAYED = 2


def record(folder: Path, duration_s: float, filler_s: float) -> Path:
    """Real trials: the dyad `load` has no frames, and `shown` has. The last is a short one."""
    database = folder / "lab.db"
    signature, hand = (synthetic_movement(folder, seed, duration_s) for seed in (1, 2))
    with serving(database) as server, ExitStack() as stack:
        clients = [stack.enter_context(running(*server.load_command(LOADED, duration_s), log=folder / "load.log"))]
        for number in range(DISPLAYED):
            session = server.ask("session", "create", "--signature", signature, "--duration", duration_s,
                                 "--dyad", "shown", "--reading-time", 0)
            command = server.station_command("mirrorlab-display", session["join_codes"][0], folder)
            clients.append(stack.enter_context(
                running(*command, "--source", f"replay:{hand}", log=folder / f"display{number}.log")))
        if any(client.wait() != 0 for client in clients):
            raise SystemExit("".join(log.read_text() for log in folder.glob("*.log")))
        server.ask("load", "--sessions", 1, "--duration", filler_s, "--countdown", 0.5)
    return database


def print_sizes(db: sqlite3.Connection, duration_s: float) -> None:
    used = dict(db.execute("SELECT name, sum(pgsize) FROM dbstat GROUP BY name"))

    def rows(table: str) -> int:
        return int(db.execute(f"SELECT count(*) FROM {table}").fetchone()[0])

    sizes = {}
    for table in ("sample_rows", "state_rows", "frame_rows"):
        count = rows(f"{table} JOIN trials ON key = trial WHERE dyad = 'shown'")
        sizes[table] = used[table] / rows(table) * count / DISPLAYED
        print(f"  {table:12} {used[table] / rows(table):5.1f} bytes a row, {sizes[table] / 1e3:5.0f} kB a trial")
    print(f"  A trial of {duration_s:g} s against a virtual player: {sum(sizes.values()) / 1e3:.0f} kB, or "
          f"{(sizes['sample_rows'] + sizes['state_rows']) / 1e3:.0f} kB without a display. "
          f"A signature, stored once: {used['signature_rows'] / rows('signature_traces') / 1e3:.0f} kB.", flush=True)


def fill(db: sqlite3.Connection, original: int, trials: int) -> None:
    """Copies of one trial, with all its rows, until there are this many."""

    def copy(table: str, key: str, changes: dict[str, str], first: int, last: int) -> None:
        values = ", ".join(changes.get(row[1], f'"{row[1]}"') for row in db.execute(f"PRAGMA table_info({table})"))
        db.execute(f"WITH RECURSIVE copies(n) AS (SELECT {first} UNION ALL SELECT n + 1 FROM copies WHERE n < {last}) "
                   f"INSERT INTO {table} SELECT {values} FROM copies CROSS JOIN {table} WHERE {key} = {original}")

    (count,) = db.execute("SELECT count(*) FROM trials").fetchone()
    for first in range(count + 1, trials + 1, 200):
        last = min(first + 199, trials)
        copy("trials", "key", {"key": "n", "id": "lower(hex(randomblob(10)))", "session_id": "''"}, first, last)
        for table in ("seat_rows", "parameter_rows", "quality_rows", "sample_rows", "state_rows"):
            copy(table, "trial", {"trial": "n", "client": "0"}, first, last)
        db.commit()


def best_s(*arguments: object, tries: int = 9) -> float:
    times_s = []
    for _ in range(tries):
        start_s = time.perf_counter()
        mirrorlab(*arguments)
        times_s.append(time.perf_counter() - start_s)
    return min(times_s)


def time_commands(database: Path, trial: str, middle: str) -> dict[str, float]:
    times_s = {"starting the program": best_s("--version")}
    with serving(database) as server:
        for name, place in (("file", ("--db", database)), ("server", ("--server", server.address))):
            page = ("trials", *place, "--limit", 50, "--json")
            times_s[f"the newest 50 trials, {name}"] = best_s(*page)
            times_s[f"50 from the middle, {name}"] = best_s(*page, "--before", middle)
            times_s[f"exporting one, {name}"] = best_s("export", *place, "--trial", trial, "--format", "samples",
                                                       "--out", "-")
    return times_s


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--trials", type=int, nargs=2, default=[1000, 10000])
    parser.add_argument("--duration", type=float, default=60, help="of the trials that are measured and exported")
    parser.add_argument("--filler-duration", type=float, default=10, help="of the rest")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        database = record(folder, options.duration, options.filler_duration)
        with closing(sqlite3.connect(database)) as db:
            print_sizes(db, options.duration)
            (filler,) = db.execute("SELECT max(key) FROM trials").fetchone()
            (trial,) = db.execute("SELECT id FROM trials WHERE dyad = 'shown'").fetchone()
        results = []
        for trials in options.trials:
            with closing(sqlite3.connect(database)) as db:
                fill(db, filler, trials)
                (middle,) = db.execute("SELECT id FROM trials WHERE key = ?", (trials // 2,)).fetchone()
            results.append(time_commands(database, trial, middle))
            size_mb = database.stat().st_size / 1e6
            print(f"  {trials} trials, {size_mb:.0f} MB", flush=True)
            if trials == options.trials[0]:
                collect = ("collect", "--into", folder / "central.db", "--from", database)
                print(f"    collecting {best_s(*collect, tries=1):.2f} s, again {best_s(*collect, tries=1):.2f} s; "
                      f"a backup {best_s('backup', '--db', database, '--out', folder / 'copy.db', tries=1):.2f} s")
    targets = Targets()
    for what, few_s in results[0].items():
        many_s = results[1][what]
        targets.below(f"{what}: {1e3 * few_s:.1f} and {1e3 * many_s:.1f} ms", many_s / few_s, 1.5)


if __name__ == "__main__":
    main()
