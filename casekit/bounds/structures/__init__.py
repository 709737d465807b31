"""A system's bound from tests of its components (Bishop and Povyakalo 2020): its logic, Nmin, and test plans."""
