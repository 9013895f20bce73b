"""What every report is made of: one HTML page that needs no network, with text, figures and code."""

import base64
from collections.abc import Iterable, Iterator
from html import escape
from pathlib import Path

import plotly.graph_objects as go
from plotly.offline import get_plotlyjs

from bwcore.figures.saving import AS_SAVED
from bwcore.figures.style import dark_css
from bwcore.takeaway.downloads import csv_bytes
from bwcore.takeaway.methods import SOFTWARE
from bwcore.takeaway.origin import Origin
from bwcore.takeaway.recipe import Lines

# The browser itself then refuses any request that the page might make.
_POLICY = "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data: blob:"
_DRAW = """
for (const source of document.querySelectorAll("script[data-figure]")) {
  const { data, layout } = JSON.parse(source.textContent)
  const filename = source.dataset.figure
  const button = (format) => ({
    name: format, title: "Download as " + format.toUpperCase(),
    icon: format === "png" ? Plotly.Icons.camera : Plotly.Icons.disk,
    click: (plot) => save(Plotly, plot, format, filename),
  })
  const modeBarButtons = [[button("png"), button("svg"), "resetScale2d"]]
  Plotly.newPlot(filename, data, layout, { responsive: true, displaylogo: false, modeBarButtons })
}
"""


def page(title: str, body: Iterable[str]) -> str:
    """`title` is plain text, and `body` is HTML."""
    style = Path(__file__).with_name("html_report.css").read_text(encoding="utf-8")
    parts = [
        '<!doctype html>\n<html lang="en">\n<head>\n<meta charset="utf-8">',
        f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        element("title", title),
        f"<style>\n{style}\n{dark_css()}\n</style>\n</head>\n<body>",
        *body,
        element("footer", f"Made by {SOFTWARE}."),
        f"<script>{get_plotlyjs()}</script>\n<script>{AS_SAVED}{_DRAW}</script>\n</body>\n</html>\n",
    ]
    return "\n".join(parts)


def values_section(origin: Origin, *, held: bool) -> Iterator[str]:
    file = origin.values
    yield element("h2", "The values that were used")
    if held:
        yield (
            f"<p>Save {csv_link(file.name, file.csv())} in your working folder: the code below reads it. "
            "This report holds that file, so whoever has the report has every value.</p>"
        )
    else:
        yield element(
            "p",
            f"The code below reads {file.name}, which was left out of this report. It comes with a report "
            "made without --no-values, and from the app's Values button.",
        )


def csv_link(name: str, text: str) -> str:
    content = base64.b64encode(csv_bytes(text)).decode()
    return f'<a download="{name}" href="data:text/csv;base64,{content}">{name}</a>'


def folded(title: str, body: str) -> str:
    return f"<details>{element('summary', title)}{body}</details>"


def code_block(lines: Lines) -> str:
    return element("pre", lines.code) + element("p", lines.remark, "muted")


def figure_block(name: str, figure: go.Figure, finding: str, guide: str = "") -> str:
    # With no "<" left in it, nothing in the JSON can end its script element.
    data = figure.to_json().replace("<", "\\u003c")
    caption = element("p", finding) + element("p", guide, "muted") * bool(guide)
    return (
        f'<figure><div class="scrolls"><div id="{name}" style="height: {figure.layout.height}px"></div></div>'
        f'<script type="application/json" data-figure="{name}">{data}</script>'
        f"<figcaption>{caption}</figcaption></figure>"
    )


def element(tag: str, text: str, style: str = "") -> str:
    """An element that holds plain text. All text enters the page through here."""
    attribute = f' class="{style}"' if style else ""
    return f"<{tag}{attribute}>{escape(text)}</{tag}>"
