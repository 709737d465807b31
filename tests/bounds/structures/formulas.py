"""Random structures, with their failing states found by enumeration that shares no code with casekit."""

from itertools import product

from casekit.bounds.structures.logic import Builder


def random_gates(rng, size, gates, negation):
    """Gates as (need, [(node, negated)]), where the first `size` nodes are components. The last gate is the top."""
    made, unused = [], list(range(size))
    for number in range(gates):
        rng.shuffle(unused)
        taken = len(unused) if number == gates - 1 else rng.randint(1, 3)
        nodes, unused = unused[:taken], [*unused[taken:], size + number]
        nodes += rng.choices(range(size + number), k=rng.randint(0, 2))
        need = rng.choice([1, len(nodes), rng.randint(1, len(nodes))])
        made.append((need, [(node, negation and rng.random() < 0.15) for node in nodes]))
    return made


def logic_of(size, gates):
    builder = Builder()
    refs = [builder.component(str(index)) for index in range(size)]
    for need, inputs in gates:
        refs.append(builder.at_least(need, [-refs[node] if negated else refs[node] for node, negated in inputs]))
    return builder.logic(refs[-1])


def failing_states(size, gates):
    states = []
    for state in product([False, True], repeat=size):
        values = list(state)
        for need, inputs in gates:
            values.append(sum(values[node] != negated for node, negated in inputs) >= need)
        if values[-1]:
            states.append(frozenset(index for index in range(size) if state[index]))
    return states


def random_structure(rng, size, negation=False):
    """A logic, and its failing states in the logic's own numbering."""
    gates = random_gates(rng, size, rng.randint(1, size + 2), negation)
    logic = logic_of(size, gates)
    places = {int(name): place for place, name in enumerate(logic.names)}
    return logic, {frozenset(places[i] for i in state if i in places) for state in failing_states(size, gates)}


def fewest(states, weights, combined=sum):
    return min((combined([0, *(weights[index] for index in state)]) for state in states), default=None)


def vote(must_work, size):
    return logic_of(size, [(size - must_work + 1, [(index, False) for index in range(size)])])


def ring(size):
    """It fails when two neighbours do. Every component is used twice, so a large one needs the solver."""
    pairs = [(2, [(index, False), ((index + 1) % size, False)]) for index in range(size)]
    return logic_of(size, [*pairs, (1, [(size + index, False) for index in range(size)])])
