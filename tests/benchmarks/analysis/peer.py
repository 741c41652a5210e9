"""The metrics of docs/analysis.md, written directly in NumPy and SciPy.

It is the benchmark's baseline and an independent check. It computes each wavelet scale at every sample.

Usage: peer.py FILE [REPEATS [LOW_HZ HIGH_HZ]], where FILE has the columns t,x1,x2 and nan for a lost sample.
Prints a CSV row of the metrics, and the least CPU time of a run: with only the scales that the phase needs, and with
all of them, as a wavelet toolbox works.
"""

import sys
import time
import timeit

import numpy as np
from numpy.typing import NDArray
from scipy import fft, interpolate, signal

Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]

DT = 0.01
PERIOD_PER_SCALE = 4 * np.pi / (6 + np.sqrt(38))
SCALE_WEIGHTS = np.array([0.6] + 7 * [1.0] + [0.6]) / 8.2
LOW_PASS = signal.butter(2, 10, fs=1 / DT)


def resample(t: Floats, x: Floats) -> tuple[Floats, Flags]:
    grid = t[0] + DT * np.arange(int((t[-1] - t[0]) / DT + 1e-6) + 1)
    t, x = t[~np.isnan(x)], x[~np.isnan(x)]
    tracked = np.ones(len(grid), dtype=bool)
    for gap in np.flatnonzero(np.diff(t) > 0.25 + 1e-9):
        tracked &= (grid <= t[gap] + 1e-9) | (grid >= t[gap + 1] - 1e-9)
    return interpolate.PchipInterpolator(t, x)(grid), tracked


def velocities(x: Floats, tracked: Flags) -> Floats:
    y = signal.filtfilt(*LOW_PASS, x)
    v: Floats = ((y[:-4] - y[4:] + 8 * (y[3:-1] - y[1:-3])) / (12 * DT))[tracked[2:-2]]
    return v


def emd(first: Floats, second: Floats) -> float:
    first, second = np.sort(np.clip(first, -3.5, 3.5)), np.sort(np.clip(second, -3.5, 3.5))
    both = np.sort(np.concatenate([first, second]), kind="stable")
    cdfs = [np.searchsorted(v, both[:-1], side="right") / len(v) for v in (first, second)]
    return float(np.sum(np.abs(cdfs[0] - cdfs[1]) * np.diff(both)) / 7)


def phase(x1: Floats, x2: Floats, tracked: Flags, low_hz: float, high_hz: float, all_scales: bool) -> complex:
    n = len(x1)
    scales = 2 * DT * 2 ** (np.arange(round(12 * np.log2(0.17 * n)) + 1) / 12)
    periods = PERIOD_PER_SCALE * scales
    band = np.flatnonzero((periods * high_hz >= 1) & (periods * low_hz <= 1))
    padded, smoothing_padded = 2 ** (round(np.log2(n)) + 1), 1 << (n - 1).bit_length()
    spectra = fft.rfft([x1, x2], padded)
    w = 2 * np.pi * fft.rfftfreq(padded, DT)
    smoothing_w = 2 * np.pi * fft.fftfreq(smoothing_padded, DT)

    rows = np.zeros((len(scales) + 8, n), dtype=complex)
    for j, s in enumerate(scales):
        if not all_scales and not band[0] - 4 <= j <= band[-1] + 4:
            continue
        wavelet = np.sqrt(2 * np.pi * s / DT) * np.pi**-0.25 * np.exp(-0.5 * (s * w - 6) ** 2) * (w > 0)
        w1, w2 = fft.ifft(spectra * wavelet, padded)[:, :n]
        cross = fft.fft(w1 * np.conj(w2) / s, smoothing_padded)
        rows[j + 4] = fft.ifft(cross * np.exp(-0.5 * (s * smoothing_w) ** 2))[:n]

    total = np.zeros(n, dtype=complex)
    for j in band:
        edge = int(np.ceil(np.sqrt(2) * scales[j] / DT - 1e-9))
        total[edge:n - edge] += (SCALE_WEIGHTS @ rows[j:j + 9, edge:n - edge].view(float)).view(complex)
    kept = total[tracked & (total != 0)]
    return complex(np.mean(kept / np.abs(kept)))


def lag(x1: Floats, x2: Floats) -> tuple[float, float]:
    sums = signal.correlate(x2, x1, method="fft")[len(x1) - 152:len(x1) + 151]
    peak = int(np.argmax(sums[1:-1])) + 1
    before, top, after = sums[peak - 1:peak + 2]
    whole = (peak - 151) * DT
    return whole, whole + DT * (before - after) / (2 * (before + after - 2 * top))


def measure(table: Floats, low_hz: float, high_hz: float, all_scales: bool) -> dict[str, float]:
    x1, tracked1 = resample(table[:, 0], table[:, 1])
    x2, tracked2 = resample(table[:, 0], table[:, 2])
    both = tracked1 & tracked2
    centred1, centred2 = x1 - x1[tracked1].mean(), x2 - x2[tracked2].mean()
    mean = phase(centred1, centred2, both, low_hz, high_hz, all_scales)
    whole, fine = lag(centred1 * tracked1, centred2 * tracked2)
    return {
        "rms_position_error": float(np.sqrt(np.mean((x1 - x2)[both] ** 2))),
        "velocity_emd": emd(velocities(x1, tracked1), velocities(x2, tracked2)),
        "phase_mean_rad": float(np.angle(mean)),
        "phase_locking": abs(mean),
        "lag_s": whole,
        "lag_fine_s": fine,
        "gap_share": float(1 - both.mean()),
    }


def main() -> None:
    table = np.loadtxt(sys.argv[1], delimiter=",", skiprows=1)
    repeats = int(sys.argv[2]) if len(sys.argv) > 2 else 0
    low_hz, high_hz = map(float, sys.argv[3:5] or ["0", "1"])
    metrics = measure(table, low_hz, high_hz, False)
    for name, all_scales in ("needed_scales_cpu_s", False), ("all_scales_cpu_s", True):
        timer = timeit.Timer(lambda: measure(table, low_hz, high_hz, all_scales), timer=time.thread_time)
        if repeats > 0:
            metrics[name] = min(timer.repeat(repeats, 1))
    print(",".join(metrics))
    print(",".join(repr(float(value)) for value in metrics.values()))


if __name__ == "__main__":
    main()
