"""Claims, targets, results and findings, as plain typed data."""
