import numpy as np
import pytest
from scipy.optimize import linprog

from casekit.bounds.belief import BeliefCurve
from casekit.bounds.bin_filling import Bin, FilledCurve, Filling
from tests.support import assert_above, rounds

SEEDS = range(rounds(25))


def drawn(seed):
    """Classes with ties and with pfds of 0 and 1, and a software pfd that may fill any number of them."""
    random = np.random.default_rng(seed)
    count = random.integers(1, 9)
    shares = random.dirichlet(np.full(count, 0.4))
    x, y = (random.choice([0, 1, 0.3, *10 ** random.uniform(-3, 0, 6)], count) for _ in range(2))
    return random, shares, x, y, float(random.choice([0, 1, *10 ** random.uniform(-4, 0, 8)]))


def filling_of(shares, x, y, **options):
    return Filling([Bin(*row) for row in zip(shares, x, y, strict=True)], **options)


@pytest.mark.parametrize("seed", SEEDS)
def test_the_bounds_are_the_optima_of_linear_programs(seed):
    _, shares, x, y, software = drawn(seed)
    # The unknowns are the software's pfd on each class, and the chance that it fails there with its hardware.
    eye, zero = np.eye(len(x)), np.zeros(len(x))
    sharp = linprog(
        np.concatenate([-shares * y, shares * y]) * 1e6,
        A_ub=np.block([[eye, -eye], [-eye, eye]]),
        b_ub=np.concatenate([1 - x, zero]),
        A_eq=[np.concatenate([shares, zero]) * 1e6],
        b_eq=[software * 1e6 * (1 - 1e-12)],
        bounds=[*[(0, 1)] * len(x), *((0, most) for most in x)],
    )
    published = linprog(-shares * y * 1e6, A_ub=[shares * 1e6], b_ub=[software * 1e6], bounds=(0, 1))
    for program, options in ((sharp, {}), (published, {"published": True})):
        optimum = min(1, shares @ (x * y) - program.fun / 1e6)
        assert filling_of(shares, x, y, **options).system_pfd(software) == pytest.approx(optimum, rel=1e-6, abs=1e-12)


@pytest.mark.parametrize("seed", SEEDS)
def test_no_placing_of_faults_beats_the_bound_and_the_worst_case_attains_it(seed):
    random, shares, x, y, software = drawn(seed)
    filling = filling_of(shares, x, y)
    for _ in range(40):
        on_class = random.choice([0, 1, random.random()], len(x)) * random.choice([1, 1 - x[0], 1e-3])
        train_x = np.minimum(1, x + on_class)  # the software avoids the demands on which the hardware fails
        assert shares @ (train_x * y) <= filling.system_pfd(shares @ on_class) * (1 + 1e-12)
    placed = np.array(filling.placed(software))
    assert placed.sum() <= software * (1 + 1e-12)
    assert np.all(shares * x + placed <= shares * (1 + 1e-12))
    assert (shares * x + placed) @ y == pytest.approx(filling.system_pfd(software), rel=1e-12)


@pytest.mark.parametrize("seed", SEEDS)
def test_the_inverse_is_the_most_software_pfd_that_will_do(seed):
    _, shares, x, y, software = drawn(seed)
    filling = filling_of(shares, x, y)
    system = filling.system_pfd(software)
    allowed = filling.software_allowed(system)
    assert filling.system_pfd(allowed) <= system * (1 + 1e-12)
    assert allowed == 1 or filling.system_pfd(allowed + 1e-6) > system
    assert not filling.hardware or filling.software_allowed(filling.hardware * 0.999) is None


@pytest.mark.parametrize("seed", SEEDS)
def test_no_uncertain_software_pfd_beats_the_mapped_mean(seed):
    random, shares, x, y, _ = drawn(seed)
    filling, values, chances = filling_of(shares, x, y), 10 ** random.uniform(-5, 0, 3), random.dirichlet([0.3] * 3)
    curve = FilledCurve(BeliefCurve(mean=float(chances @ values)), filling)
    systems = filling.system_pfds(values)
    assert_above(curve.mean, chances @ systems, np.inf if curve.mean else 0)
    assert all(curve.doubt(t) >= chances[systems > t * (1 + 1e-12)].sum() * (1 - 1e-9) for t in systems * 0.99)
