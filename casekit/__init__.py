"""Quantitative safety cases: conservative bounds, challenge reports and a CI gate."""
