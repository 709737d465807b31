"""The argument in Goal Structuring Notation."""

from casekit.report.diagram.legend import legend_svg
from casekit.report.diagram.pages import DiagramPage, diagram_pages, whole_svg

__all__ = ["DiagramPage", "diagram_pages", "legend_svg", "whole_svg"]
