"""A published figure, and the short ways in which the papers' modules compute theirs through the public API."""

from collections.abc import Callable
from decimal import Decimal
from typing import NamedTuple

import casekit


class Published(NamedTuple):
    place: str
    what: str
    printed: str
    """One figure as the paper prints it, or several with spaces between."""
    compute: Callable
    correct: str | None = None
    """Where the paper is wrong: the figures recomputed independently of casekit."""
    why: str = ""
    within: float = 0.0
    """The relative error allowed to an integral, on top of the last printed digit."""

    def computed(self):
        values = self.compute()
        return values if isinstance(values, list) else [values]

    def matches(self, figures, values):
        """Each value is within half a unit in the last place of its figure; a count must be equal."""
        return all(
            abs(Decimal(value) - Decimal(figure))
            <= Decimal("0.5000001").scaleb(Decimal(figure).as_tuple().exponent) + Decimal(self.within * value)
            for figure, value in zip(figures.split(), values, strict=True)
        )


def evaluated(top, **parts):
    claims = {"top": {**top, "supported_by": list(parts)}, **parts}
    return casekit.evaluate(casekit.build({id: {"text": id, **claim} for id, claim in claims.items()}))


def figures(top, **parts):
    return evaluated(top, **parts).claims["top"]
