"""The server under `mirrorlab load`, beside a bare gRPC echo under the same client and message rate."""

import argparse
import csv
import io
import json
import tempfile
from contextlib import ExitStack
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from rig import BUILD, SHARED, Server, Targets, await_text, mirrorlab, running, serving, synthetic_movement


@dataclass
class Run:
    report: dict[str, Any]
    cpu_s: float
    added_mb: float


class Station:
    """A real capture client and display, against the improviser."""

    def __init__(self, server: Server, folder: Path, duration_s: float) -> None:
        self.server, self.folder = server, folder
        files = [SHARED / f"data/signatures/signature{number}.csv" for number in (16, 17)]
        self.synthetic = not files[0].exists()
        signature, self.hand = [synthetic_movement(folder, n, duration_s) for n in (1, 2)] if self.synthetic else files
        self.session = server.ask("session", "create", "--signature", signature, "--duration", min(duration_s, 59.84),
                                  "--reading-time", 0)

    def play(self) -> None:
        code = self.session["join_codes"][0]
        with ExitStack() as stack:
            clients = {}
            options = {"mirrorlab-capture": ("--source", f"replay:{self.hand}"), "mirrorlab-display": ()}
            for program, more in options.items():
                log = self.folder / f"{program}.log"
                command = self.server.station_command(program, code, self.folder)
                clients[log] = stack.enter_context(running(*command, *more, log=log))
            for log, client in clients.items():
                if client.wait(600) != 0:
                    raise SystemExit(log.read_text())

    def figures(self, database: Path) -> dict[str, Any]:
        trial = ("--db", database, "--trial", self.session["trials"][0])
        table = csv.DictReader(io.StringIO(mirrorlab("export", *trial, "--format", "csv", "--out", "-")))
        seen = json.loads(mirrorlab("analyze", *trial, "--as-seen", 1, "--json"))
        quality = json.loads(mirrorlab("trials", *trial, "--json"))[0]["seats"][0]["quality"]
        return {"x": [float(row["x2"]) for row in table], **seen, **quality}


def under_load(server: Server, folder: Path, sessions: int, duration_s: float, station: Station | None = None) -> Run:
    """CPU and memory cover the whole run: creating, joining, playing and finishing."""
    cpu_s, idle_mb = server.cpu_s(), server.memory_mb()
    log = folder / "load.log"
    with running(*server.load_command(sessions, duration_s), log=log) as load:
        if station:
            await_text(load, log, "all have joined")
            station.play()
        output = load.communicate()[0]
    if not output:
        raise SystemExit(log.read_text())
    if load.returncode != 0:
        print(f"  {log.read_text().splitlines()[-1]}")
    return Run(json.loads(output), server.cpu_s() - cpu_s, server.memory_mb("VmHWM") - idle_mb)


def show(name: str, run: Run) -> None:
    report = run.report
    count = report["sessions"]
    latency, trip = report["latency_ms"], report["round_trip_ms"]
    print(f"  {name:9} sample to state p50 {latency['p50']} p99 {latency['p99']} max {latency['max']} ms, "
          f"p99 by quarter {report['latency_p99_ms_by_quarter']}\n"
          f"  {'':9} sending to state p50 {trip['p50']} p99 {trip['p99']} ms; generator's lag p99 "
          f"{report['generator_lag_ms']['p99']} ms; sample to disk p99 {report['acknowledgement_ms']['p99']} ms\n"
          f"  {'':9} {report['messages']} messages, batches of {report['batch_interval_ms']} ms; "
          f"CPU {run.cpu_s:.2f} s, {1e3 * run.cpu_s / count / report['duration_s']:.3f} ms a session-second; "
          f"{run.added_mb / count:.3f} MB a session", flush=True)


def compare_displays(targets: Targets, loaded: dict[str, Any], alone: dict[str, Any]) -> None:
    difference = max(abs(first - second) for first, second in zip(loaded["x"], alone["x"], strict=True))
    targets.below("display: stored player, against an idle server's", difference, 1e-9)
    targets.below("display: drawn error (RMS)", loaded["drawn_error_rms"], 0.005)
    for key, limit in (("lag_fine_s", 0.005), ("phase_mean_rad", 0.01)):
        if loaded[key] is None or alone[key] is None:
            print(f"  display: the trial is too short for {key}")
        else:
            targets.below(f"display: change in {key} as seen", abs(loaded[key] - alone[key]), limit)
    print(f"  display: {loaded['dropped_frames']:g} frames dropped, and {alone['dropped_frames']:g} on an idle server")


def measure(folder: Path, sessions: int, options: argparse.Namespace, targets: Targets) -> None:
    print(f"\n{sessions} sessions of {options.duration:g} s", flush=True)
    database = folder / "lab.db"
    with serving(database, "--max-sessions", sessions + 1, "--batch-above", options.batch_above) as server:
        stations = [Station(server, folder, options.duration) for _ in range(2 if sessions in options.display else 0)]
        if stations:
            print(f"  a real station replays {'synthetic movement' if stations[0].synthetic else 'a recording'}")
            stations[0].play()
        ours = under_load(server, folder, sessions, options.duration, stations[1] if stations else None)
    show("mirrorlab", ours)
    batch_ms = ours.report["batch_interval_ms"]
    with running(BUILD / "tests/bin/echo_server", batch_ms, log=folder / "echo.log") as process:
        echo = under_load(Server(process, folder / "echo.log"), folder, sessions, options.duration)
    show("echo", echo)

    targets.none("samples and states missing", ours.report["samples_missing"] + ours.report["states_missing"])
    targets.none("sessions not complete", sessions - ours.report["sessions_complete"])
    if batch_ms == 0:
        targets.below("99th percentile, sample to state (ms)", ours.report["latency_ms"]["p99"], 40)
    quarters = [float("inf") if ms is None else ms for ms in ours.report["latency_p99_ms_by_quarter"]]
    targets.below("backlog: p99 of the last quarter less the first's (ms)", quarters[3] - quarters[0], 40)
    targets.below("memory a session (MB)", ours.added_mb / sessions, 1)
    targets.below("server CPU, times the echo's", ours.cpu_s / max(echo.cpu_s, 0.01), 2)
    if stations:
        compare_displays(targets, stations[1].figures(database), stations[0].figures(database))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sessions", type=int, nargs="+", default=[300, 1000, 2000])
    parser.add_argument("--display", type=int, nargs="*", default=[1000], help="the sizes that get a real station too")
    parser.add_argument("--duration", type=float, default=60)
    parser.add_argument("--batch-above", type=int, default=320, help="as for the server")
    options = parser.parse_args()
    targets = Targets()
    for sessions in options.sessions:
        with tempfile.TemporaryDirectory() as folder:
            measure(Path(folder), sessions, options, targets)
    raise SystemExit(targets.lost)


if __name__ == "__main__":
    main()
