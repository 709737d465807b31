"""The challenge report: view models, diagrams, plots, HTML and PDF."""
