import math
import random

from casekit.bounds.roots import bracket
from tests.bounds.oracles import log_uniform
from tests.support import rounds


def test_the_answer_is_on_the_safe_side_of_a_smooth_or_sudden_change():
    draw = random.Random(11)
    for _ in range(rounds(100)):
        root, sign = log_uniform(draw, 1e-200, 0.9), draw.choice([1, -1])
        for shape in (lambda gap: gap, lambda gap: math.copysign(1, gap) if gap else 0):

            def excess(value, root=root, sign=sign, shape=shape):
                return shape(sign * math.log((value + 1e-300) / root))

            good, bad = bracket(excess, *[(end, excess(end)) for end in (0.0, 1.0)][::sign])
            assert excess(good) <= 0 < excess(bad)
            assert math.isclose(good, root, rel_tol=2e-13)


def test_a_count_is_found_to_the_unit():
    draw = random.Random(12)
    for _ in range(rounds(200)):
        needed = round(log_uniform(draw, 1, 1e13))

        def excess(count, needed=needed):
            return needed - 0.5 - count

        assert bracket(excess, (10**13, excess(10**13)), (0, excess(0)), whole=True) == (needed, needed - 1)
