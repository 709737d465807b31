"""One module a method: its evidence, its result, its assumptions and its citation."""
