"""The step problem in SciPy's solve_bvp, written from the equations in docs/model.md."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.integrate import solve_bvp

Array = NDArray[np.float64]
ETA = 1e-4  # The paper's settings, with alpha = beta = gamma = omega = 1.


@dataclass
class Player:
    """One player at the start of a step."""

    theta_p: float
    theta_sigma: float
    theta_v: float
    x: float
    v: float
    sigma_start: float
    sigma_end: float

    def slopes(self, y: Array, fraction: Array, r_v: Any) -> list[Array]:
        x, v, l1, l2 = y
        sigma = self.sigma_start + (self.sigma_end - self.sigma_start) * fraction
        damping = v * v + x * x - 1
        return [
            v,
            -damping * v - x - l2 / ETA,
            l2 * (2 * x * v + 1),
            l2 * (damping + 2 * v * v) - l1 - self.theta_sigma * (v - sigma) - self.theta_v * (v - r_v),
        ]

    def conditions(self, start: Array, end: Array, r: float) -> list[float]:
        return [start[0] - self.x, start[1] - self.v, end[2] - self.theta_p * (end[0] - r), end[3]]


def solve(players: list[Player], period: float, human: tuple[float, float] | None) -> Array:
    """The players' x and v at the step's end: one player against a human's (r_k, r_v), or two against each other."""
    first, last = players[0], players[-1]

    def slopes(t: Array, y: Array) -> Array:
        if human:
            return np.array(first.slopes(y, t / period, human[1]))
        return np.array(first.slopes(y[:4], t / period, y[5]) + last.slopes(y[4:], t / period, y[1]))

    def conditions(start: Array, end: Array) -> Array:
        if human:
            return np.array(first.conditions(start, end, human[0] + human[1] * period))
        return np.array(first.conditions(start[:4], end[:4], end[4]) + last.conditions(start[4:], end[4:], end[0]))

    guess = np.array([[value] * 8 for player in players for value in (player.x, player.v, 0.0, 0.0)])
    solution = solve_bvp(slopes, conditions, np.linspace(0, period, 8), guess, tol=1e-4)
    if not solution.success:
        raise RuntimeError(solution.message)
    return np.array(solution.y[:, -1].reshape(-1, 4)[:, :2])
