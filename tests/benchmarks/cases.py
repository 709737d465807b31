"""The cases that the benchmark runs. Every one is supported, so a run that exits 1 is a fault."""

HEAD = "casekit: 1\ntitle: Benchmark\nclaims:\n"


def children(number, size):
    """A tree of `size` claims, ten to a parent."""
    return range(10 * number + 1, min(10 * number + 11, size))


def statement(number):
    return f"Part {number} of the protection system meets its reliability target."


def _tested(id, number, target=True, demands=200_000):
    """One in ten has a failure, which needs scipy."""
    return (
        f"  {id}:\n    text: {statement(number)}\n"
        + "    target: {pfd: 1e-4, confidence: 99%}\n" * target
        + f"    evidence:\n      tests: {{demands: {demands + 37 * number}, failures: {int(number % 10 == 9)}}}\n"
    )


def _parent(id, parts, *lines):
    keys = [f"text: {statement(id)}", *lines, f"supported_by: [{', '.join(parts)}]"]
    return f"  {id}:\n" + "".join(f"    {key}\n" for key in keys)


def tree(size):
    def claim(number):
        parts = [f"c{child}" for child in children(number, size)]
        target = ["target: {doubt: 5%}"] * (number == 0)
        return _parent(f"c{number}", parts, *target) if parts else _tested(f"c{number}", number)

    return HEAD + "".join(map(claim, range(size)))


def series(size):
    parts = [f"c{number}" for number in range(size)]
    top = _parent("top", parts, "target: {pfd: 1e-2, confidence: 95%}", "method: series")
    return HEAD + top + "".join(_tested(id, 97 * number, False) for number, id in enumerate(parts))


def nested(depth):
    """Series and redundant by turns, since a series within a series is simply opened out."""
    text = HEAD
    for level in range(depth):
        lines = [
            f"method: {'redundant' if level % 2 else 'series'}",
            *["target: {pfd: 1e-2, doubt: 5%}"] * (level == 0),
        ]
        text += _parent(f"n{level}", [f"c{level}", f"n{level + 1}"], *lines)
        text += _tested(f"c{level}", level, False, 2000 if level % 2 else 200_000)
    return text + _tested(f"n{depth}", 9, False)


def log(rows):
    return "demand,result\n" + "".join(f"{number},pass\n" for number in range(rows))


def reads_log(name):
    return HEAD + f"  top: {{text: T, target: {{pfd: 1e-3, doubt: 1%}}, evidence: {{tests: {{file: {name}}}}}}}\n"
