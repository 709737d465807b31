"""Bishop and Povyakalo 2020."""

from tests.validation.published import Published, figures

TITLE = "Component tests"
_NAMES = ["c1", "c2", "c3"]
_VOTE = {"vote": 2, "of": _NAMES}
_FIGURE_6 = {"series": ["c1", {"parallel": ["c2", "c3"]}]}
_FIGURE_7 = {"parallel": ["c1", {"series": ["c2", "c3"]}]}


def _system(structure, tests, **more):
    counts = {f"c{number}": count for number, count in enumerate(tests, 1)}
    evidence = {"structure": structure, "component_tests": counts, "independent_demands": True, **more}
    return figures({"target": {"pfd": 0.5, "doubt": 0.05}, "evidence": evidence})


def _vote(place, tests, printed, **more):
    def compute():
        result = _system(_VOTE, tests, **more)
        return [result.details["fewest_tests"], result.bound, result.details["exact"]]

    return Published(place, f"Nmin, bound and exact bound for tests of {', '.join(map(str, tests))}", printed, compute)


def _scale(must_work, size):
    vote = {"vote": must_work, "of": [f"c{number + 1}" for number in range(size)]}
    return _system(vote, [3000 // size] * size).bound / _system("c1", [3000]).bound


def _bounds(structure, *plans):
    return lambda: [_system(structure, tests).bound for tests in plans]


FIGURES = (
    _vote("Table 7", [1000, 1000, 1000], "3000 0.0009986 0.0009981", identical=[_NAMES]),
    _vote("Table 7", [100, 100, 2800], "3000 0.0009986 0.0009981", identical=[_NAMES]),
    _vote("Table 8", [1000, 1000, 1000], "2000 0.0014979 0.0014971"),
    _vote("Table 8", [100, 100, 2800], "200 0.0149787 0.0148670"),
    Published(
        "Table 9",
        "Bound over the black-box one, for votes of 1/2, 2/3, 2/4 and 3/4",
        "1.00 1.50 1.33 2.00",
        lambda: [_scale(*vote) for vote in ((1, 2), (2, 3), (2, 4), (3, 4))],
    ),
    Published(
        "Table 10",
        "Bounds of the three plans",
        "0.006 0.003 0.002",
        _bounds(_FIGURE_6, [2500, 250, 250], [1000] * 3, [1500, 750, 750]),
    ),
    Published(
        "Figure 7", "Bounds of the best and the even plan", "0.001 0.0015", _bounds(_FIGURE_7, [3000, 0, 0], [1000] * 3)
    ),
)
