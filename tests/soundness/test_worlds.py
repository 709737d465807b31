"""Bayesian results: no joint belief that fits what was stated puts more doubt or a greater mean on the system."""

import itertools
import math
import random

import numpy as np
import pytest
from scipy.optimize import linprog

from tests.bounds.oracles import log_uniform
from tests.support import assert_above, evaluated, one, rounds

pytestmark = pytest.mark.usefixtures("workdir")
TRUTHS = {"series": lambda values: min(1, sum(values)), "redundant": min, "possibly-perfect": math.prod}


def steps(draw):
    belows = sorted(log_uniform(draw, 1e-4, 0.05) for _ in range(2))
    doubts = sorted((draw.uniform(0.005, 0.15) for _ in range(2)), reverse=True)
    return [*zip(belows, doubts, strict=True), (draw.uniform(0.06, 0.3), 0.0)]


def worst(beliefs, gain):
    """A linear program over every dependence between the parts' beliefs."""
    worlds = list(itertools.product(*([below for below, _ in belief] for belief in beliefs)))
    rows = [[world[n] > below for world in worlds] for n, belief in enumerate(beliefs) for below, _ in belief]
    limits = [doubt for belief in beliefs for _, doubt in belief]
    gains = np.array([float(gain(world)) for world in worlds])
    scale = gains.max() or 1
    return -linprog(-gains / scale, A_ub=rows, b_ub=limits, A_eq=[[1] * len(worlds)], b_eq=[1]).fun * scale


@pytest.mark.parametrize(("method", "size"), [("series", 2), ("series", 3), ("redundant", 3), ("possibly-perfect", 2)])
def test_the_worst_dependence_between_beliefs(method, size):
    draw, truth = random.Random(method), TRUTHS[method]
    for _ in range(rounds(15)):
        beliefs = [steps(draw) for _ in range(size)]
        kinds = ["pfd", "pnp"] if method == "possibly-perfect" else ["pfd"] * size
        parts = {
            f"p{n}": {"evidence": {kind: {"percentiles": [{"below": b, "doubt": d} for b, d in belief]}}}
            for n, (kind, belief) in enumerate(zip(kinds, beliefs, strict=True))
        }
        target = {"pfd": truth([draw.choice(belief)[0] for belief in beliefs]) * 1.01, "doubt": draw.uniform(0, 0.3)}
        top = evaluated({"top": {"target": target, "method": method, "supported_by": list(parts)}, **parts}).claims[
            "top"
        ]
        greatest = worst(beliefs, lambda world, target=target: truth(world) > target["pfd"])
        assert top.doubt >= greatest - 1e-9
        assert size > 2 or top.doubt <= greatest + 1e-9  # Theorem 5: for two parts the bound is attained
        assert worst(beliefs, lambda world, top=top: truth(world) > top.bound * (1 + 1e-12)) <= target["doubt"] + 1e-9
        assert_above(top.curve.mean, worst(beliefs, truth), math.inf if method == "redundant" else 1e-6, noise=1e-7)


def test_no_prior_that_fits_beats_nwti():
    draw = np.random.default_rng(1)
    for _ in range(rounds(25)):
        (a, b), doubt = 10 ** draw.uniform(-4, -1.5, 2), draw.uniform(0.01, 0.9)
        demands, bound = int(10 ** draw.uniform(1, 5.5)), a * b * 10 ** draw.uniform(0, 1.4)
        evidence = {"channels": [float(a), float(b)], "nwti_doubt": doubt, "tests": {"demands": demands, "failures": 0}}
        result = one(target={"pfd": float(bound), "doubt": 0.1}, evidence=evidence)
        # Mixtures of four points on each side of independence, crowded towards the worst places.
        good = a * b * (1 - draw.uniform(size=(3000, 4)) ** 8)
        aims = draw.choice([result.details["worst_point"], bound], size=(3000, 1))
        pfds = np.hstack([good, np.minimum(min(a, b), aims * (1 + draw.normal(size=(3000, 4)) ** 5 / 50).clip(0))])
        masses = np.hstack([draw.dirichlet([0.2] * 4, 3000) * share for share in (1 - doubt, doubt)])
        weights = masses * np.exp(demands * (np.log1p(-pfds) - np.log1p(-a * b)))
        weights /= weights.sum(axis=1, keepdims=True)
        assert_above(result.details["mean"], (weights * pfds).sum(axis=1).max(), 1e-3, noise=1e-10)
        worst = (weights * (pfds > bound)).sum(axis=1).max()
        assert_above(result.doubt, worst, 1e-2 if worst > 1e-15 else 0.1, noise=1e-10)  # far out, samples fall short


def test_the_papers_doubt_under_the_worst_prior_is_not_used_as_a_percentile():
    evidence = {"channels": [1e-3, 1e-3], "nwti_doubt": 0.1, "tests": {"demands": 2000, "failures": 0}}
    result = one(target={"pfd": 1e-6, "doubt": 0.05}, evidence=evidence)
    assert result.details["doubt_under_worst_prior"] < 0.05
    assert (result.doubt, result.status) == (pytest.approx(0.1), "unsupported")
