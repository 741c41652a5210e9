"""The table and the figure of docs/players.md: each player against one real recording.

Usage: players.py MIRRORLAB FIGURE. The figure has only distributions and correlations, and none of the recording.
"""

import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from scipy.stats import gaussian_kde

PRESETS = ["improviser", "follower", "leader", "pd-follower", "pd-leader", "adaptive", "clamp", "clamp-antiphase",
           "playback"]
COLUMNS = {"RMS error": "rms_position_error", "Lag (s)": "lag_fine_s", "Phase (rad)": "phase_mean_rad",
           "Locking": "phase_locking", "Velocity EMD": "velocity_emd"}
RECORDINGS = Path(os.environ.get("MIRRORLAB_SHARED", "../shared")) / "data/signatures"
BLUE, GREY = "#0072B2", "#d4d4d4"


def play(program: str, preset: str) -> tuple[Any, dict[str, float]]:
    """The trial's boundaries, and its metrics."""
    with tempfile.TemporaryDirectory() as folder:
        trial = f"{folder}/trial.csv"
        subprocess.run([program, "simulate", "--preset", preset, "--partner", RECORDINGS / "signature09.csv",
                        "--signature", RECORDINGS / "signature16.csv", "--out", trial], check=True, capture_output=True)
        metrics = json.loads(subprocess.check_output([program, "analyze", trial, "--json"]))
        return np.genfromtxt(trial, delimiter=",", names=True), metrics


def draw(trial: Any, velocities: Any, correlation: Any) -> None:
    grid = np.linspace(-2.5, 2.5, 101)
    velocities.fill_between(grid, gaussian_kde(trial["v1"])(grid), color=GREY, linewidth=0, label="the person")
    velocities.plot(grid, gaussian_kde(trial["v2"])(grid), color=BLUE, label="the virtual player")
    person, player = ((x - x.mean()) / x.std() for x in (trial["x1"], trial["x2"]))
    lags_s = np.arange(1 - len(person), len(person)) * trial["t"][1]
    near = np.abs(lags_s) <= 1.5
    for line in (correlation.axhline, correlation.axvline):
        line(0, color=GREY, linewidth=0.8)
    correlation.plot(lags_s[near], np.correlate(player, person, "full")[near] / len(person), color=BLUE)


def main(program: str, figure_file: str) -> None:
    if not RECORDINGS.exists():
        print("skipped: the recordings are absent")
        return
    plt.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "players", "font.size": 9,
                         "axes.spines.top": False, "axes.spines.right": False})
    figure, axes = plt.subplots(len(PRESETS), 2, sharex="col", sharey="col", figsize=(7.5, 8), layout="constrained")
    print("| Preset |", " | ".join(COLUMNS), "| Farthest x |")
    print("|---" * (len(COLUMNS) + 2) + "|")
    for preset, (velocities, correlation) in zip(PRESETS, axes):
        trial, metrics = play(program, preset)
        cells = [f"{metrics[name]:.3f}" for name in COLUMNS.values()]
        print(f"| `{preset}` |", " | ".join(cells), f"| {np.abs(trial['x2']).max():.2f} |")
        draw(trial, velocities, correlation)
        velocities.set_ylabel(preset, rotation=0, ha="right", va="center", fontweight="bold")
    axes[0, 0].set(title="Density of velocity", ylim=(0, None), yticks=[0, 1])
    axes[0, 0].legend(frameon=False, fontsize=8, loc="upper right", borderaxespad=0, handlelength=1)
    axes[0, 1].set(title="Correlation with the person's position", ylim=(-1.1, 1.1))
    axes[-1, 0].set_xlabel("Velocity (tracks/s)")
    axes[-1, 1].set_xlabel("Lag (s), positive where the person leads")
    figure.savefig(figure_file, metadata={"Date": None, "Creator": None})


if __name__ == "__main__":
    main(*sys.argv[1:])
