"""The worst placing of software failures among classes of demand, for two trains with software in one."""

import math
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from casekit.bounds.combined import Mapped
from casekit.bounds.curve import STEP_SLACK, Array, Curve

_FOREMOST = 10


class Bin(NamedTuple):
    """A class of demand: its share of all demands, and each train's hardware pfd on it."""

    share: float
    x: float
    y: float


class Filling:
    """The system's pfd as a function of the software's, when the classes with the weakest Y train fill first.

    A class has room for share·(1 − x), since train X cannot fail more than always. The `published` bound gives it
    the whole share.
    """

    def __init__(self, bins: Sequence[Bin], *, published: bool = False) -> None:
        self.bins = bins
        shares, x, y = np.array(bins, dtype=float).T
        self.hardware = math.fsum(shares * x * y)  # equation 1
        self.y_train = math.fsum(shares * y)
        self.room: Array = shares if published else shares * (1 - x)
        self.order = np.argsort(-y, kind="stable")
        self._costs = np.append(y[self.order], 0.0)
        self._poured = np.append(0.0, np.cumsum(self.room[self.order]))
        self._levels = self.hardware + np.append(0.0, np.cumsum((self.room * y)[self.order]))

    def system_pfds(self, software: Array) -> Array:
        full = np.searchsorted(self._poured, software, side="right") - 1
        pfds: Array = np.minimum(1.0, self._levels[full] + (software - self._poured[full]) * self._costs[full])
        return pfds

    def system_pfd(self, software: float) -> float:
        return float(self.system_pfds(np.array([software]))[0])

    def software_allowed(self, system: float) -> float | None:
        """The greatest software pfd that keeps the system's within this; None if the hardware alone exceeds it."""
        full = int(np.searchsorted(self._levels, system * STEP_SLACK, side="right")) - 1
        if full < 0:
            return None
        if not self._costs[full]:
            return 1.0
        return min(1.0, float(self._poured[full]) + max(0.0, system - self._levels[full]) / float(self._costs[full]))

    def placed(self, software: float) -> list[float]:
        """How much of the software's pfd the worst case puts in each class, in the order given."""
        placed = np.empty(len(self.bins))
        placed[self.order] = np.clip(software - self._poured[:-1], 0.0, self.room[self.order])
        return [float(amount) for amount in placed]

    @cached_property
    def foremost(self) -> frozenset[int]:
        """The classes that fill first, and those whose hardware contributes most."""
        by_hardware = np.argsort(-np.prod(self.bins, axis=1), kind="stable")
        return frozenset(map(int, (*self.order[:_FOREMOST], *by_hardware[:_FOREMOST])))

    def uniform_pfd(self, software: float) -> float:
        """Equation 4: the software is taken to fail equally often in every class. It is not a bound."""
        return self.hardware + software * self.y_train


class FilledCurve(Mapped):
    """The filling is concave and rising, so the software's percentiles and mean both map through it."""

    def __init__(self, software: Curve, filling: Filling) -> None:
        super().__init__(software)
        self.filling = filling

    def forward(self, bounds: Array) -> Array:
        return self.filling.system_pfds(bounds)

    def backward(self, bound: float) -> float | None:
        return self.filling.software_allowed(bound)
