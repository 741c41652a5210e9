"""Times mirrorlab's steps beside SciPy's on the same trials, and checks that they agree."""

import os
import resource
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from scipy_step import Array, Player, solve

MIRRORLAB = "build/bin/mirrorlab"
SAMPLED_STEPS = 150
TEN_HOURS_S = 36_000


def run(*arguments: object) -> str:
    return subprocess.run([str(a) for a in arguments], check=True, stdout=subprocess.PIPE, text=True).stdout


def read(file: Path) -> Array:
    return np.loadtxt([line for line in file.read_text().splitlines() if line[0].isdigit()], delimiter=",")


def movement(scratch: Path) -> tuple[str, list[Path]]:
    """A partner, the avatar's signature and a dyad's two: the reference trials' recordings if they are present."""
    shared = Path(os.environ.get("MIRRORLAB_SHARED", "../shared")) / "data/signatures"
    if shared.exists():
        return "recorded", [shared / f"signature{number}.csv" for number in ("17", "16", "09", "16")]
    files = [scratch / f"{seed}.csv" for seed in range(4)]
    for seed, file in enumerate(files):
        run(MIRRORLAB, "synthesize", "--seed", seed, "--out", file)
    return "synthetic", files


@dataclass
class PeerResult:
    mean_ns: float
    worst_ns: float
    largest_difference: float


def time_peer(trial: Array, weights: list[tuple[float, float, float]], signatures: list[Path]) -> PeerResult:
    """Solves evenly spread steps of a trial from the states that mirrorlab reached."""
    traces = [read(file) for file in signatures]
    columns = [3] if len(weights) == 1 else [1, 3]
    times_ns, differences = [], []
    for k in np.linspace(0, len(trial) - 2, SAMPLED_STEPS).astype(int):
        players = [
            Player(*theta, *trial[k, column:column + 2], *np.interp(trial[k:k + 2, 0], trace[:, 0], trace[:, 2]))
            for theta, column, trace in zip(weights, columns, traces)
        ]
        before = time.process_time_ns()
        ends = solve(players, trial[1, 0], (trial[k, 1], trial[k, 2]) if len(weights) == 1 else None)
        times_ns.append(time.process_time_ns() - before)
        differences.append(np.abs(ends.ravel() - trial[k + 1, columns[0]:]).max())
    return PeerResult(float(np.mean(times_ns)), max(times_ns), max(differences))


def process_ns(*arguments: object) -> float:
    """The CPU time of one whole process."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    run(*arguments)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return 1e9 * (after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime)


def write_ten_hours(partner: Path, file: Path) -> None:
    """The partner's positions forwards and backwards, again and again, at 100 Hz."""
    trace = read(partner)
    there = np.interp(np.arange(5000) / 100, trace[:, 0], trace[:, 1])
    lap = [f"{x:.6f}" for x in np.concatenate([there, there[::-1]])]
    with file.open("w") as out:
        out.write("t,x\n")
        out.writelines(f"{k // 100}.{k % 100:02},{lap[k % len(lap)]}\n" for k in range(100 * TEN_HOURS_S + 1))


def row(name: str, ours_ns: float, peer_ns: float, target: str = "") -> None:
    print(f"{name:44}{ours_ns / 1e3:10.3f}{peer_ns / 1e3:10.0f}{peer_ns / ours_ns:9.0f}{target:>8}")


def main(scratch: Path) -> None:
    kind, (partner, signature, first, second) = movement(scratch)
    lines = run("build/tests/bin/step_benchmark", partner, signature, first, second).splitlines()
    ours = {name: float(value) for name, value in map(str.split, lines)}
    out, long_partner = scratch / "trial.csv", scratch / "ten_hours.csv"
    write_ten_hours(partner, long_partner)

    print(f"{f'us a step, on {kind} movement':44}{'mirrorlab':>10}{'SciPy':>10}{'ratio':>9}{'target':>8}")
    for name, weights, signatures in (
        ("avatar", [(0.2, 0.4, 0.4)], [signature]),
        ("coupled", [(0.1, 0.3, 0.6), (0.1, 0.55, 0.35)], [first, second]),
    ):
        simulate: list[object] = [MIRRORLAB, "simulate", "--signature", *signatures]
        run(*simulate, *(["--partner", partner] if name == "avatar" else []), "--duration", 59.84, "--out", out)
        trial = read(out)
        peer = time_peer(trial, weights, signatures)
        if peer.largest_difference > 1e-5:
            raise SystemExit(f"{name}: SciPy's steps differ from ours by {peer.largest_difference:.1e}")
        agreement = f"differs by {peer.largest_difference:.0e} at most"
        row(f"{name}, mean ({agreement})", ours[f"{name}_mean"], peer.mean_ns, "5000")
        row(f"{name}, worst", ours[f"{name}_worst"], peer.worst_ns)
        simulate += ["--partner", long_partner] if name == "avatar" else ["--duration", TEN_HOURS_S]
        whole_ns = process_ns(*simulate)
        row(f"{name}, a ten-hour simulate process", whole_ns * trial[1, 0] / TEN_HOURS_S, peer.mean_ns, "2500")
    print(
        f"A ring of 256 takes {ours['ring_256'] / 1e3:.0f} us for a step of 16000 us, "
        f"{ours['ring_256'] / ours['ring_25']:.1f} times a ring of 25 (target: under 15)."
    )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(Path(folder))
