"""What follows from a few stated beliefs about a probability, with no distribution assumed."""

from collections.abc import Iterable, Sequence
from functools import cached_property

import numpy as np

from casekit.bounds.curve import STEP_SLACK, Array, Curve, integral


class BeliefCurve(Curve):
    """The least of the bounds that percentiles, a certain limit, a mean and a standard deviation each give.

    With no arguments it is the vacuous curve: all that is known is that X ≤ 1.
    """

    def __init__(
        self,
        percentiles: Iterable[tuple[float, float]] = (),
        at_most: float = 1.0,
        mean: float | None = None,
        sd: float | None = None,
    ) -> None:
        self.percentiles = sorted(percentiles)
        """Pairs (below, doubt): P(X > below) ≤ doubt."""
        self.stated_mean, self.stated_sd = mean, sd
        self.stepped = mean is None
        self._steps = [*self.percentiles, (at_most, 0.0)]

    def doubt(self, bound: float) -> float:
        doubts = [1.0, *(doubt for below, doubt in self._steps if below <= bound * STEP_SLACK)]
        mean, sd = self.stated_mean, self.stated_sd
        if mean == 0:
            return 0.0
        if mean is not None and bound > mean:
            doubts.append(mean / bound)  # Markov
        if mean is not None and sd is not None and bound >= mean:
            spread = (bound - mean) / sd if sd else np.inf
            doubts.append(1 / (1 + spread * spread) if sd == 0 or spread < 1e150 else 1e-300)  # Cantelli
        return min(doubts)

    def bound(self, doubt: float) -> float:
        if self.stepped:
            return min(below for below, stated in self._steps if stated <= doubt * STEP_SLACK)
        return float(self.bounds(np.array([doubt]))[0])

    def bounds(self, doubts: Array) -> Array:
        result = np.ones(len(doubts))
        for below, doubt in self._steps:
            result[(doubts * STEP_SLACK >= doubt) & (result > below)] = below
        mean, sd = self.stated_mean, self.stated_sd
        if mean is None:
            return result
        if mean == 0 or sd == 0:
            return np.minimum(result, mean)
        with np.errstate(divide="ignore", over="ignore"):
            result = np.minimum(result, mean / doubts)
            if sd is not None:
                result = np.minimum(result, mean + sd * np.sqrt(np.maximum(0.0, 1 - doubts) / doubts))
        return result

    def corners(self) -> Sequence[float]:
        return [doubt for _, doubt in self.percentiles]

    @cached_property
    def mean(self) -> float | None:
        if self.stated_mean is None:
            return integral(self)
        from_steps = integral(BeliefCurve(self._steps))
        if len(self._steps) == 1:  # Markov's and Cantelli's curves never integrate to less than the mean
            return min(self.stated_mean, from_steps)
        return min(self.stated_mean, from_steps, integral(self))

    @property
    def sd(self) -> float | None:
        return self.stated_sd


VACUOUS = BeliefCurve()
