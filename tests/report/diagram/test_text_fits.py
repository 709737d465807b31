"""The layout measures text itself. These check it against renderers, which know nothing of those measurements."""

import os
import shutil

import pytest

from casekit.report.diagram import diagram_pages, whole_svg
from casekit.report.fonts import FAMILIES, font_face_css, text_width
from tests.report.diagram.shapes_of_case import AWKWARD_TEXTS, random_case
from tests.support import evaluated

# For each element: the lines of text with a corner outside its outline. The corners are those of the letters' height.
_OVERFLOWS = """() => [...document.querySelectorAll('svg > g > g')].flatMap(group => {
  const outline = [...group.querySelectorAll(':scope > ellipse, :scope > rect[stroke], :scope > path')][0];
  if (!outline) return [];
  return [...group.querySelectorAll('text')].filter(text => !/^[AJ]$/.test(text.textContent)).map(text => {
    const box = text.getBBox(), base = text.y.baseVal[0].value;
    const corners = [box.x, box.x + box.width].flatMap(x => [base - 5.4, base + 1.5].map(y => new DOMPoint(x, y)));
    return [text.textContent, corners.every(corner => outline.isPointInFill(corner))];
  });
})"""


def test_no_text_leaves_its_shape_in_chromium():
    chromium = shutil.which("chromium") or shutil.which("chromium-browser") or shutil.which("google-chrome")
    if not chromium and os.environ.get("CI") != "true":
        pytest.skip("Chromium is not installed")
    from playwright.sync_api import sync_playwright

    result = evaluated(random_case(70, 5, awkward=0.5))
    figures = "".join(page.svg for page in diagram_pages(result))
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=chromium).new_page()
        for html in (f"<style>{font_face_css(figures)}</style>{figures}", whole_svg(result)):
            page.set_content(html)
            page.evaluate("document.fonts.ready")
            lines = page.evaluate(_OVERFLOWS)
            assert len(lines) > 500
            assert [text for text, fits in lines if not fits] == []


def test_weasyprint_sets_no_text_wider_than_was_measured():
    from weasyprint import HTML
    from weasyprint.text.fonts import FontConfiguration

    samples = [(text[:40], bold) for text in [*AWKWARD_TEXTS[:7], "✓ ≤ 2.1×10⁻⁵ Waffle"] for bold in (False, True)]
    body = "".join(f'<p style="font-weight:{700 if bold else 400}">{text}</p>' for text, bold in samples)
    html = f"<style>{font_face_css(body)} p{{font:10px {FAMILIES};white-space:pre}}</style>{body}"
    [page] = HTML(string=html).render(font_config=FontConfiguration()).pages
    widths = [box.width for box in page._page_box.descendants() if type(box).__name__ == "TextBox"]
    measured = [text_width(text, 10, bold=bold) for text, bold in samples]
    assert [row for row in zip(samples, widths, measured, strict=True) if row[1] > row[2] * 1.01] == []
    assert widths[0] == pytest.approx(measured[0], rel=0.01)
