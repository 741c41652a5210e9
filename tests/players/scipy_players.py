"""The players and the groups again, from their sources' equations and with SciPy alone.

Usage: scipy_players.py NAME FILE. Writes x and v of the virtual players at each boundary. scipy_test.cc plays the same.
"""

import sys

import numpy as np
from scipy.integrate import solve_bvp, solve_ivp

PERIOD = 0.04


def human(step):
    """The estimates r_k and r_v."""
    def hand(t):
        return 0.3 * np.sin(4 * t) + 0.1 * np.cos(9 * t)
    now = hand(step * PERIOD)
    return now, (now - hand((step - 1) * PERIOD)) / PERIOD if step else 0.0


def sigma(player, step, since):
    knots = np.arange(101) * 0.1
    ends = np.interp([step * PERIOD, (step + 1) * PERIOD], knots, np.sin((2 + player) * knots + player))
    return ends[0] + (ends[1] - ends[0]) * since / PERIOD


def hkb(x, v, alpha, beta, gamma, omega):
    """As these sources have it: alpha with x^2."""
    return (alpha * x**2 + beta * v**2 - gamma) * v + omega**2 * x


def clamp(mu):
    def rates(state, y, w, _):
        x, v, y, w = 10 * np.array([*state, y, w])
        u = (-6 - 0.2 * (x - mu * y) ** 2) * (v - mu * w)
        return [v / 10, (u - hkb(x, v, 0.641, 0.05, 12.457, 2 * np.pi)) / 10]
    return rates, [0.1, 0]


def pd(kp, ks):
    def rates(state, y, _, wanted):
        x, v = state
        return [v, kp * (y - x) + ks * (wanted - v) - hkb(x, v, 3, 7, 0.2, 1.75)]
    return rates, [0, 0]


def adaptive():
    def rates(state, y, w, _):
        x, v = state[:2]
        a, b = np.clip(state[2:], -5, 5)
        u = (a + b * (x - y) ** 2) * (v - w) - 40 * np.exp(-0.25 * (v - w) ** 2) * (x - y)
        own = hkb(x, v, 10, 20, -1, 0.1)
        gains = [-np.exp(-2 * a) * ((x - y) * (v - w) + 30 * (x - y) ** 2) - 30,
                 (v - w) * np.exp(-2 * b) * (own - 30 * (v - w) - u) - 30]
        return [v, u - own, *(0 if abs(at) == 5 and at * rate > 0 else rate for at, rate in zip((a, b), gains))]
    return rates, [0, 0, -5, -5]


def integrate(law, steps=100):
    rates, state = law
    rows = [state[:2]]
    for step in range(steps):
        y, w = human(step)
        state = solve_ivp(lambda t, s: rates(s, y + w * t, w, sigma(0, step, t)), (0, PERIOD), state,
                          method="DOP853", rtol=1e-11, atol=1e-12).y[:, -1]
        rows.append(state[:2])
    return rows


def solve_group(sees, steps=8):
    """`sees` has a row for each optimal player, and a column for each of them and then for the human."""
    count = len(sees)
    means = np.array(sees) / np.sum(sees, axis=1, keepdims=True)
    players, outside = means[:, :count], means[:, count]
    order = np.arange(count)[:, None]
    theta_p, theta_sigma = 0.1 + 0.15 * order, 0.6 - 0.1 * order
    theta_v, alpha, beta, eta = 1 - theta_p - theta_sigma, 1.0 + order, 2.0, 1e-4
    start = np.zeros((2, count))
    rows = [start.T.ravel()]
    for step in range(steps):
        r, r_v = human(step)

        def rates(t, state):
            x, v, l1, l2 = state.reshape(4, count, -1)
            wanted = np.array([sigma(player, step, t) for player in range(count)])
            seen = players @ v + outside[:, None] * r_v
            return np.vstack([v, -(alpha * v**2 + beta * x**2 - 1) * v - x - l2 / eta, l2 * (2 * beta * x * v + 1),
                              l2 * (3 * alpha * v**2 + beta * x**2 - 1) - l1 - theta_sigma * (v - wanted)
                              - theta_v * (v - seen)])

        def ends(first, last):
            x, _, l1, l2 = last.reshape(4, count)
            aim = players @ x + outside * (r + r_v * PERIOD)
            return np.r_[first[:2 * count] - start.ravel(), l1 - theta_p[:, 0] * (x - aim), l2]

        solution = solve_bvp(rates, ends, np.linspace(0, PERIOD, 200), np.zeros((4 * count, 200)), tol=1e-7,
                             max_nodes=20000)
        assert solution.success, solution.message
        start = solution.y[:2 * count, -1].reshape(2, count)
        rows.append(start.T.ravel())
    return rows


CASES = {
    "clamp": lambda: integrate(clamp(1)),
    "clamp-antiphase": lambda: integrate(clamp(-1)),
    "pd-leader": lambda: integrate(pd(0.2, 10)),
    "pd-follower": lambda: integrate(pd(200, 20)),
    "adaptive": lambda: integrate(adaptive(), 50),
    "path": lambda: solve_group([[0, 1, 0, 0], [1, 0, 1, 0], [0, 1, 0, 0]]),
    "irregular": lambda: solve_group([[0, 1, 1, 0, 1], [0, 0, 1, 0, 0], [1, 0, 0, 0, 1], [1, 1, 1, 0, 0]]),
}

if __name__ == "__main__":
    table = np.array(CASES[sys.argv[1]]())
    header = ",".join(f"x{i},v{i}" for i in range(table.shape[1] // 2))
    np.savetxt(sys.argv[2], table, delimiter=",", header=header, comments="")
