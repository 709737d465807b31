"""Order, premises and status; break-even values; differences between cases."""
