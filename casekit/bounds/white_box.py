"""The posterior of a 1-out-of-2 system's pfd θ, given each channel's outcomes (Littlewood, Popov and Strigini 2000).

θ's prior depends on the better channel's pfd, min(a, b), so the integral is cut into smooth parts: one for each
channel being the better, and those again where it passes the limit on θ. Distances from the ends of each range are
carried as logarithms, since a singular prior can put its mass closer to an end than a float can tell.
"""

import math
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from casekit.bounds.belief import BeliefCurve
from casekit.bounds.curve import Array, Curve
from casekit.bounds.density import NEGLIGIBLE, Density, Place, log_plus, log_rest
from casekit.bounds.log_beta import log_beta_below
from casekit.bounds.posterior import PosteriorCurve
from casekit.bounds.quadrature import Budget, Estimate, Peaks, Rows, integrate, locate, log_add, log_fractions
from casekit.bounds.worse_channel import WorseChannel

_KEPT = 8  # curves, so that a claim's figures, plot and other inputs do not each integrate it again
_MOST_POINTS = 12_000_000  # for each part: about a second, and some hundred times what is usual


class Counts(NamedTuple):
    both: int = 0
    a_only: int = 0
    b_only: int = 0
    neither: int = 0


class Channel(NamedTuple):
    """A Beta scaled to `limit`; with no shape, the pfd is known to equal `limit`."""

    limit: float
    shape: tuple[float, float] | None = None


class Prior(NamedTuple):
    a: Channel
    b: Channel
    common_shape: tuple[float, float] = (1.0, 1.0)
    common_limit: float | None = None
    """θ's Beta is scaled to this, cut off at min(a, b) and renormalised. Without it, it is scaled to min(a, b)."""

    @property
    def top(self) -> float:
        return min(self.a.limit, self.b.limit, 1.0 if self.common_limit is None else self.common_limit)

    @property
    def low(self) -> float:
        """Two known pfds that add to more than 1 must overlap."""
        return max(0.0, math.fsum([*(each.limit for each in (self.a, self.b) if not each.shape), -1]))


class _Better(NamedTuple):
    """The better channel's pfd m, as logarithms: m, m − θ, its distance below the top of its range, and the slack
    1 + θ − m − (the least pfd that the worse channel can have)."""

    value: Array
    alone: Array
    below_top: Array
    slack: Array


class _Part(Density):
    """θ's density where `prior.a` is the better channel, and lies below the limit on θ or, if `past`, above it."""

    def __init__(self, prior: Prior, counts: Counts, *, past: bool = False) -> None:
        self.prior, self.counts, self.past = prior, counts, past
        self._budget = Budget(_MOST_POINTS)
        better, worse = prior.a, prior.b
        self.top = prior.top
        cut = prior.common_limit is not None and better.shape and not past
        self.better_top = self.top if cut else min(better.limit, worse.limit)
        better_low = better.limit if not better.shape else self.top if past else 0.0
        self._overlap = math.fsum([better_low, better_low if worse.shape else worse.limit, -1])
        self.low = max(0.0, self._overlap)
        self.guess = (counts.both + prior.common_shape[0]) / (sum(counts) + sum(prior.common_shape) / self.top)

    def log(self, z: Array, tolerance: Array) -> Estimate:
        theta = self.place(z)
        if not self.prior.a.shape:
            log, error = self._given(theta, self._known(theta), tolerance)
            return Estimate(log + self._own(theta), error)
        peaks = self._peaks(theta)

        def integrand(rows: Rows, points: Array) -> Estimate:
            return self._at(theta, rows, points, tolerance[rows, None], peaks.height[rows, None])

        log, error = integrate(integrand, peaks, tolerance)
        return Estimate(log + self._own(theta), error)

    def roughly(self, z: Array) -> Array:
        theta = self.place(z)
        rest = self._peaks(theta).log_area if self.prior.a.shape else self._given(theta, self._known(theta)).log
        return rest + self._own(theta)

    def _own(self, theta: Place) -> Array:
        """The factors in θ alone."""
        (alpha, beta), limit = self.prior.common_shape, self.prior.common_limit
        log = (alpha - 1 + self.counts.both) * theta.value + self.log_stretch(theta)
        return log if limit is None else log + (beta - 1) * log_plus(limit - self.top, theta.below_top)

    def _known(self, theta: Place) -> _Better:
        pfd, ones = self.prior.a.limit, np.ones(len(theta.value))
        alone, slack = log_plus(pfd - self.top, theta.below_top), log_plus(self.low - self._overlap, theta.above_low)
        return _Better(math.log(pfd) * ones, alone, -np.inf * ones, slack)

    def _room(self, theta: Place) -> tuple[Array, Array]:
        """How far m can rise from its least value: before its own limit, and before the slack runs out."""
        worse, ones = self.prior.b, np.ones_like(theta.value)
        if self.past:
            own, slack = (
                math.log(self.better_top - self.top) * ones,
                log_plus(self.low - self._overlap, theta.above_low),
            )
        else:
            own = log_plus(self.better_top - self.top, theta.below_top)
            slack = log_plus(1 - self.top, theta.below_top) if worse.shape else math.log1p(-worse.limit) * ones
        return own, slack - math.log(2) if worse.shape else slack

    def _peaks(self, theta: Place) -> Peaks:
        better = self.prior.a
        assert better.shape
        failures = self.counts.a_only + max(better.shape[0], 1)
        alone = failures / (sum(self.counts) + sum(better.shape) / better.limit)
        fraction = np.exp(np.minimum(math.log(alone) - np.minimum(*self._room(theta)), -0.3))
        start = np.log(fraction / (1 - fraction))
        width = np.full(len(start), min(1.0, 3 / math.sqrt(failures)))
        return locate(lambda rows, points: self._at(theta, rows, points).log, start, width)

    def _at(
        self, thetas: Place, rows: Rows, z: Array, tolerance: Array | None = None, height: Array | None = None
    ) -> Estimate:
        """The integrand over m, at the log-odds `z` of its range."""
        self._budget.spend(6 * z.size)
        theta = Place(*(column[rows, None] for column in thetas))
        own, slack = self._room(theta)
        width = np.minimum(own, slack)
        above, below = (fraction + width for fraction in log_fractions(z))
        with np.errstate(divide="ignore"):
            own, slack = (log_add(end + np.log(-np.expm1(width - end)), below) for end in (own, slack))
        alone = log_add(theta.below_top, above) if self.past else above
        better = _Better(log_add(theta.value, alone), alone, own, slack + math.log(2) * bool(self.prior.b.shape))
        assert self.prior.a.shape
        (p, q), limit = self.prior.a.shape, self.prior.a.limit
        log = above + below - width + (p - 1) * better.value + (q - 1) * log_plus(limit - self.better_top, own)
        rest, error = self._given(theta, better, tolerance, None if height is None else height - log)
        return Estimate(log + rest, error)

    def _given(
        self, theta: Place, better: _Better, tolerance: Array | None = None, height: Array | None = None
    ) -> Estimate:
        """Everything but m's prior, with the worse channel integrated out; only roughly if there is no tolerance.

        Points far below `height` count for little, so they are integrated less finely.
        """
        worse, (_, a_only, b_only, neither) = self.prior.b, self.counts
        log = a_only * better.alone + self._common(better)
        slack = log_rest(np.exp(better.alone) + (np.exp(better.value) if worse.shape else worse.limit), better.slack)
        if not worse.shape:
            return Estimate(log + b_only * log_plus(worse.limit - self.top, theta.below_top) + neither * slack)
        (p, q), to_limit = worse.shape, log_plus(worse.limit - self.better_top, better.below_top)
        inner = WorseChannel(
            [(p - 1, better.value.ravel()), (b_only, better.alone.ravel())],
            [(q - 1, to_limit.ravel()), (neither, slack.ravel())],
            self._budget,
        )
        peaks = inner.peaks()
        rough = log + peaks.log_area.reshape(log.shape)
        if tolerance is None:
            return Estimate(rough)
        slackened = tolerance if height is None else tolerance * np.exp(np.clip(height - rough - 1.5, 0, 20))
        rest, error = inner.integral(peaks, slackened.ravel())
        return Estimate(log + rest.reshape(log.shape), np.reshape(error, log.shape))

    def _common(self, better: _Better) -> Array | float:
        """The factors of θ's prior that depend on m."""
        (alpha, beta), limit = self.prior.common_shape, self.prior.common_limit
        if limit is None:
            return (beta - 1) * better.alone - (alpha + beta - 1) * better.value
        if self.better_top > limit:
            return 0.0
        below, above = better.value, log_plus(limit - self.better_top, better.below_top)
        return -log_beta_below(alpha, beta, below - math.log(limit), above - math.log(limit))


def _parts(prior: Prior, counts: Counts) -> Iterator[_Part]:
    swapped = prior._replace(a=prior.b, b=prior.a), counts._replace(a_only=counts.b_only, b_only=counts.a_only)
    for order, seen in ((prior, counts), swapped):
        better, worse = order.a, order.b
        if better.shape:
            if worse.shape or worse.limit < 1:
                yield _Part(order, seen)
                if prior.top < min(better.limit, worse.limit):
                    yield _Part(order, seen, past=True)
        elif better.limit < worse.limit or (better == worse and order is prior):
            yield _Part(order, seen)


def _curve(densities: list[Density], top: float) -> Curve:
    """Where the limits leave θ no range to lie in, nothing is claimed but the limit."""
    possible = [density for density in densities if density.low < density.top]
    return PosteriorCurve(possible) if possible else BeliefCurve(at_most=top)


@lru_cache(_KEPT)
def white_box(prior: Prior, counts: Counts) -> Curve:
    """Equation 3, with a and b integrated out."""
    return _curve(list(_parts(prior, counts)) if prior.top > NEGLIGIBLE else [], prior.top)


class _Reweighted(Density):
    """θ's marginal prior, times a likelihood in θ alone: θ^both·∏(limit − θ)^count·(θ − overlap)^neither."""

    def __init__(self, part: _Part, both: int, falling: list[tuple[float, int]], rising: tuple[float, int]) -> None:
        self._part, self._both, self._falling, self._rising = part, both, falling, rising
        self.top, self.low = part.top, max(part.low, rising[0])
        self.guess = (both + 1) / (sum(count for _, count in falling) + both + 1 / part.guess)

    def _on_part(self, z: Array) -> tuple[Array, Array]:
        """The same points in the part's own variable, and the likelihood there, with the change of variable."""
        theta, (overlap, neither) = self.place(z), self._rising
        above = log_plus(self.low - self._part.low, theta.above_low)
        log = self._both * theta.value + theta.above_low - above
        log += math.log((self.top - self._part.low) / (self.top - self.low))
        log += neither * log_plus(self.low - overlap, theta.above_low)
        for limit, count in self._falling:
            to_limit = log_plus(limit - self.top, theta.below_top) - math.log(limit)
            log += count * log_rest(np.exp(theta.value) / limit, to_limit)
        return above - theta.below_top, log

    def log(self, z: Array, tolerance: Array) -> Estimate:
        points, likelihood = self._on_part(z)
        log, error = self._part.log(points, tolerance)
        return Estimate(log + likelihood, error)

    def roughly(self, z: Array) -> Array:
        points, likelihood = self._on_part(z)
        return self._part.roughly(points) + likelihood


def _reweighted(prior: Prior, both: int, falling: list[tuple[float, int]], rising: tuple[float, int]) -> Curve:
    parts = [part for part in _parts(prior, Counts()) if part.low < part.top] if prior.top > NEGLIGIBLE else []
    return _curve([_Reweighted(part, both, falling, rising) for part in parts if rising[0] < part.top], prior.top)


@lru_cache(_KEPT)
def black_box(prior: Prior, counts: Counts) -> Curve:
    """Equation 1: the same prior for θ, updated with the system's failures alone."""
    return _reweighted(prior, counts.both, [(1.0, sum(counts) - counts.both)], (0.0, 0))


@lru_cache(_KEPT)
def simplified(prior: Prior, counts: Counts) -> Curve:
    """Section 4.3: the same prior for θ, with each channel taken to be at its limit. It is not always conservative."""
    a, b = prior.a.limit, prior.b.limit
    overlap = math.fsum([a, b, -1])
    return _reweighted(prior, counts.both, [(a, counts.a_only), (b, counts.b_only)], (overlap, counts.neither))
