"""Creates a session, plays its human seat with synthetic movement, and prints the trial as CSV.

    ./generate ../../../proto generated
    PYTHONPATH=generated MIRRORLAB_TOKEN=... python3 play_seat.py 127.0.0.1:27551 10 > trial.csv

It is the least that a client must do, for a server on this machine. A real station also keeps each record until it is
acknowledged, reconnects, and follows the server's clock throughout. To use a sensor of your own, pipe its positions
into `mirrorlab-capture --source stdin`, which does all that.
"""

import argparse
import math
import os
import queue
import sys
import time
import uuid
from collections.abc import Iterator
from typing import Any

import grpc
from mirrorlab.v1 import game_pb2 as game
from mirrorlab.v1 import session_service_pb2 as sessions
from mirrorlab.v1 import station_service_pb2 as stations
from mirrorlab.v1 import trial_service_pb2 as trials
from mirrorlab.v1.session_service_pb2_grpc import SessionServiceStub
from mirrorlab.v1.station_service_pb2_grpc import StationServiceStub
from mirrorlab.v1.trial_service_pb2_grpc import TrialServiceStub

SECOND_NS = 10**9
SAMPLE_NS = 10**7
STEP_NS = 4 * SAMPLE_NS
TIMEOUT_S = 120


def session_request(duration_s: int) -> Any:
    """A human in seat 1, and in seat 2 the paper's improviser with a synthetic signature."""
    t_s = [k / 100 for k in range(1001)]
    player = game.VirtualPlayer(
        law="optimal",
        parameters=dict(theta_p=0.2, theta_sigma=0.4, theta_v=0.4, eta=1e-4, alpha=1, beta=1, gamma=1, omega=1),
        signature=game.Signature(t_s=t_s, v_per_s=[0.5 * math.cos(0.6 * math.pi * t) for t in t_s]))
    trial = game.TrialSettings(
        kind=game.TRIAL_KIND_JOINT, duration_ns=duration_s * SECOND_NS, period_ns=STEP_NS,
        seats=[game.Seat(participant="synthetic", sees=[2]), game.Seat(player=player, sees=[1])])
    return sessions.CreateSessionRequest(
        trials=[trial], headless=True, synthetic=True, reading_ns=0, countdown_ns=SECOND_NS)


def clock_offset_ns(station: Any, route: list[tuple[str, str]]) -> int:
    """The server's clock minus ours, from the quickest of a few round trips."""
    probes = []
    for _ in range(8):
        sent_ns = time.monotonic_ns()
        server_ns: int = station.ReadClock(stations.ReadClockRequest(), metadata=route, timeout=TIMEOUT_S).server_ns
        round_trip_ns = time.monotonic_ns() - sent_ns
        probes.append((round_trip_ns, server_ns - sent_ns - round_trip_ns // 2))
    return min(probes)[1]


def play(station: Any, route: list[tuple[str, str]], join_code: str, duration_s: int) -> None:
    offset_ns = clock_offset_ns(station, route)
    starts: queue.Queue[int] = queue.Queue()

    def requests() -> Iterator[Any]:
        yield stations.PlayRequest(
            hello=stations.Hello(join_code=join_code, kind=stations.CLIENT_KIND_CAPTURE, journal=uuid.uuid4().hex),
            status=stations.ClientStatus(ready_for_trial=1))
        start_ns = starts.get() - offset_ns
        sequence = 1
        device = stations.Device(description="a sine, from Python", synthetic=True)
        batch = [stations.Record(trial_number=1, device=device)]
        for t_ns in range(0, duration_s * SECOND_NS + 1, SAMPLE_NS):
            time.sleep(max(0, start_ns + t_ns - time.monotonic_ns()) / SECOND_NS)
            x = 0.3 * math.sin(math.pi * t_ns / SECOND_NS)
            batch.append(stations.Record(trial_number=1, sample=stations.Sample(t_ns=t_ns, x=x)))
            if t_ns % STEP_NS == 0:  # The sample that a step waits for.
                yield stations.PlayRequest(first_sequence=sequence, records=batch)
                sequence += len(batch)
                batch = []
        starts.get()  # Keeps the stream open until the server has everything.

    replies = station.Play(requests(), metadata=route, timeout=duration_s + TIMEOUT_S)
    view = stations.SessionView()
    for reply in replies:
        if reply.HasField("view"):
            if reply.view.start_server_ns and not view.start_server_ns:
                starts.put(reply.view.start_server_ns)
            view = reply.view
        if view.over:
            break
    replies.cancel()
    starts.put(0)
    if view.status != game.TRIAL_STATUS_COMPLETE:
        sys.exit(f"the trial was not completed: {view.reason}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("server", metavar="HOST:PORT")
    parser.add_argument("duration_s", type=int)
    arguments = parser.parse_args()
    token = [("authorization", "Bearer " + os.environ.get("MIRRORLAB_TOKEN", "").strip())]

    with grpc.insecure_channel(arguments.server) as channel:
        session = SessionServiceStub(channel).CreateSession(
            session_request(arguments.duration_s), metadata=token, timeout=TIMEOUT_S)
        route = [("mirrorlab-route", session.session_id.split("-")[0])]  # For a proxy in front of several servers.
        play(StationServiceStub(channel), route, session.join_codes[0], arguments.duration_s)

        export = trials.ExportTrialsRequest(
            filter=trials.TrialFilter(ids=session.trial_ids), format="csv", one_table=True)
        for piece in TrialServiceStub(channel).ExportTrials(export, metadata=token + route, timeout=TIMEOUT_S):
            sys.stdout.buffer.write(piece.content)


if __name__ == "__main__":
    try:
        main()
    except grpc.RpcError as error:
        sys.exit(error.details())
