"""Exchange with tools that speak Goal Structuring Notation: gsn2x, the TEA platform and Mermaid."""
