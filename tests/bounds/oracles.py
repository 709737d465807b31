"""Slow, plain ways to the same figures, which share no code with casekit."""

import itertools
import math

import mpmath
import numpy as np

mpmath.mp.dps = 50


def binomial_cdf(failures, demands, pfd):
    pfd = mpmath.mpf(pfd)
    term = total = mpmath.exp(demands * mpmath.log1p(-pfd))
    for seen in range(failures):
        term *= (demands - seen) / mpmath.mpf(seen + 1) * pfd / (1 - pfd)
        total += term
    return total


def beta_tail(a, b, point):
    return mpmath.betainc(b, a, 0, 1 - mpmath.mpf(point), regularized=True)


def log_uniform(random, low, high):
    return math.exp(random.uniform(math.log(low), math.log(high)))


def worst_posteriors(cells, demands, failures, bound, points=45):
    """The greatest P(pfd > bound) and mean, over priors that put each cell's mass on one point of a grid."""
    grids = []
    for low, high, _ in cells:
        grid = [low, high, bound * (1 + 1e-12), failures / max(demands, 1), *np.geomspace(1e-9, 1, points) * high]
        grid += [*np.linspace(0.3, 3, points) * (failures + 1) / max(demands, 1)]
        grids.append(np.unique(np.clip(grid, low, high)))
    pfds = np.array(list(itertools.product(*grids)), dtype=np.longdouble)
    weights = np.array([mass for *_, mass in cells]) * pfds**failures * (1 - pfds) ** (demands - failures)
    possible = weights.sum(axis=1) > 0
    pfds, weights = pfds[possible], weights[possible] / weights[possible].sum(axis=1, keepdims=True)
    return float((weights * (pfds > bound)).sum(axis=1).max()), float((weights * pfds).sum(axis=1).max())


def best_split(join, quantiles, corners, doubt, points=20_001):
    """The least of join(Q₁(α), Q₂(doubt − α)) over a fine grid of α, with both curves' corners."""
    ends = np.geomspace(1e-9, 1e-2, 300)
    shares = np.concatenate([np.linspace(0, 1, points), ends, 1 - ends]) * doubt
    pairs = [(shares, doubt - shares)]
    for side, doubts in enumerate(corners):
        own = np.array([corner for corner in doubts if corner <= doubt])
        pairs.append((own, doubt - own)[:: 1 - 2 * side])
    first, second = (np.concatenate(side) for side in zip(*pairs, strict=True))
    return min(1.0, float(np.min(join(quantiles[0](first), quantiles[1](second)))))
