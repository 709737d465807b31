"""Results and cases in the formats of other tools."""
