"""One HTML file that holds the whole analysis and needs no network."""

import base64
import math
from collections.abc import Iterator, Sequence
from html import escape
from pathlib import Path

import plotly.graph_objects as go
from plotly.offline import get_plotlyjs

from bwcore.common.digits import number
from bwcore.common.phrases import listed
from bwcore.errors import DataError
from bwcore.estimate.peaks import MODE_HEIGHT
from bwcore.figures import findings
from bwcore.figures.analysis import Analysis
from bwcore.figures.bandwidths import Row, comparison
from bwcore.figures.canvas import Canvas
from bwcore.figures.estimates import overlay
from bwcore.figures.exhibits import EXHIBITS, usual_methods
from bwcore.figures.mode_findings import ABOUT_MAP, about_hidden, about_modes, apart_from, qualifications
from bwcore.figures.names import ADAPTIVE, AUTO, COMPARED, FIRST_CURVES, OWN, about_h, label
from bwcore.figures.noise_floor import about_floor, noise_level
from bwcore.figures.style import dark_css
from bwcore.figures.uncertainty import about_bands, usual_figure
from bwcore.inference import count_modes
from bwcore.numerics.kernels import KERNELS
from bwcore.takeaway.adaptive_lines import ROUTES
from bwcore.takeaway.downloads import CURVES_FILE, csv_bytes, curves_csv
from bwcore.takeaway.libraries import LIBRARIES
from bwcore.takeaway.methods import SOFTWARE, adaptive_methods_text, methods_text, treatment
from bwcore.takeaway.origin import Origin
from bwcore.takeaway.recipe import Declined, Lines, recipe_for

# The browser itself then refuses any request that the page might make.
_POLICY = "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data: blob:"
_DRAW = """
for (const source of document.querySelectorAll("script[data-figure]")) {
  const { data, layout } = JSON.parse(source.textContent)
  const filename = source.dataset.figure
  const save = (format) => ({
    name: format, title: "Download as " + format.toUpperCase(),
    icon: format === "png" ? Plotly.Icons.camera : Plotly.Icons.disk,
    click: (plot) => Plotly.downloadImage(plot, { format, filename, scale: format === "png" ? 3 : 1 }),
  })
  const modeBarButtons = [[save("png"), save("svg"), "resetScale2d"]]
  Plotly.newPlot(filename, data, layout, { responsive: true, displaylogo: false, modeBarButtons })
}
"""


def report_html(
    analysis: Analysis,
    origin: Origin,
    *,
    methods: Sequence[str] = FIRST_CURVES,
    own: float | None = None,
    chosen: str = AUTO,
    with_values: bool = True,
) -> str:
    """`methods` and `own` are overlaid. `chosen`, a selector or OWN, gets the methods sentence and code.

    So does the adaptive curve, if it is chosen, or is shown and differs from the fixed one.
    `with_values` puts the file that the code reads into the report.
    """
    offers_adaptive = chosen == ADAPTIVE or (ADAPTIVE in methods and analysis.adaptive.adaptive)
    if chosen == ADAPTIVE:
        methods, chosen = list(dict.fromkeys([*methods, ADAPTIVE])), AUTO
    canvas = Canvas(analysis)
    rows = comparison(canvas, dict.fromkeys([*COMPARED, *methods, *({chosen} - {OWN})]), own)
    style = Path(__file__).with_suffix(".css").read_text(encoding="utf-8")
    parts = [
        '<!doctype html>\n<html lang="en">\n<head>\n<meta charset="utf-8">',
        f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        _text("title", f"Bandwidth for {analysis.label}"),
        f"<style>\n{style}\n{dark_css()}\n</style>\n</head>\n<body>",
        *_opening(analysis, origin, methods),
        _text("h2", "The estimates"),
        _figure(
            "estimates",
            overlay(canvas, methods, own=own),
            findings.about_estimates(canvas, methods),
            findings.about_adaptive(canvas, methods),
        ),
        *_uncertainty(analysis),
        _text("h2", "How far do the selectors agree?"),
        *_table(analysis, rows),
        *_reasons(analysis),
        *_values(origin, held=with_values),
        *(_use_adaptive(analysis, origin) if offers_adaptive else ()),
        *_use(analysis, origin, chosen, next(row.h for row in rows if row.name == chosen)),
        _text("footer", f"Made by {SOFTWARE}."),
        f"<script>{get_plotlyjs()}</script>\n<script>{_DRAW}</script>\n</body>\n</html>\n",
    ]
    return "\n".join(parts)


def _opening(analysis: Analysis, origin: Origin, methods: Sequence[str]) -> Iterator[str]:
    sample, found, request = analysis.sample, analysis.selection(AUTO), origin.request
    facts = [
        request.clusters and f"clustered by “{request.clusters}”",
        "as a series" * request.serial,
        request.counts and f"counts from “{request.counts}”",
        request.weights and f"weighted by “{request.weights}”, effective n = {number(sample.n_effective)}",
        f"{KERNELS[analysis.kernel].label} kernel",
    ]
    yield _text("h1", f"Bandwidth for “{analysis.label}”")
    yield _text("p", " · ".join([origin.name, f"n = {sample.n:,}", *filter(None, facts)]), "muted")
    if settings := treatment(analysis, origin):
        yield _text("p", " ".join(settings))
    if notes := dict.fromkeys(map(str, (*origin.notes, *sample.notes))):
        yield f'<ul class="notes">{"".join(_text("li", note) for note in notes)}</ul>'
    doubt = "" if found.status == "ok" else f" ({found.status})"
    lead, remarks = findings.advice(analysis, methods)
    yield '<section class="answer">'
    if lead:
        yield f"Best curve here{_text('strong', label(ADAPTIVE))}{_text('p', ' '.join(lead))}"
    yield ("One h to carry elsewhere" if lead else "Recommended bandwidth") + doubt
    yield _text("strong", "None" if found.status == "failed" else f"h = {analysis.said(found.h)}")
    yield from (_text("p", str(note)) for note in remarks)
    yield _text("p", about_h(analysis.axis), "muted")
    yield "</section>"


def _uncertainty(analysis: Analysis) -> Iterator[str]:
    sample, found = analysis.sample, count_modes(analysis.sample)
    yield _text("h2", "Is that bump real?")
    yield f"<p>{_text('strong', about_modes(found, sample))} {escape(qualifications(found))}</p>"
    try:
        figure, band = usual_figure(analysis, found, [AUTO])
    except DataError as reason:  # The rest of the report still stands.
        yield _text("p", f"The bands cannot be drawn. {reason}")
        return
    cautions = [
        about_hidden(found, sample, band.x, band.density * analysis.axis.stretch(band.x)),
        *apart_from(found, band.notes),
    ]
    guide = f"{about_bands(sample, analysis.typical_h)} {ABOUT_MAP}"
    yield _figure("uncertainty", figure, " ".join(filter(None, cautions)), guide)


def _table(analysis: Analysis, rows: Sequence[Row]) -> Iterator[str]:
    known = any(math.isfinite(row.ise) for row in rows)
    ruler = analysis.rulers.lengths
    header = ["Selector", ruler.titled("h"), "Modes", *["ISE", "ISE ÷ best"] * known, "Status"]
    yield f'<div class="scrolls"><table>\n<tr>{"".join(_text("th", name) for name in header)}</tr>'
    reasons: dict[str, list[str]] = {}
    for row in rows:
        errors = [number(row.ise), number(row.ise_over_best)] * known
        modes = "–" if row.modes is None else f"{row.modes:,}"
        cells = (
            _text("td", cell)
            for cell in (label(row.name), ruler.figure(row.h, 4), modes, *errors, row.status)
        )
        yield ('<tr class="recommended">' if row.name == AUTO else "<tr>") + "".join(cells) + "</tr>"
        for note in row.notes if row.name != AUTO else ():
            reasons.setdefault(str(note), []).append(label(row.name))
    yield "</table></div>"
    yield _text("p", f"A mode is a peak at least {MODE_HEIGHT:.0%} as high as the highest.", "muted")
    yield from (_text("p", f"{listed(names)}: {reason}", "muted") for reason, names in reasons.items())


def _reasons(analysis: Analysis) -> Iterator[str]:
    criteria, equations = (usual_methods(analysis, name) for name in ("criteria", "equations"))
    yield _text("h2", "Where does the signal end and the noise begin?")
    yield _figure(
        "spectrum",
        EXHIBITS["spectrum"].draw(analysis, ()),
        f"{about_floor(analysis)} {findings.about_cutoffs(analysis)}".strip(),
        "Smooth shape lives at low frequencies and fine detail at high ones; "
        f"pure noise hovers around {noise_level(analysis)}.",
    )
    yield _text("h2", "How did each selector reach its answer?")
    yield _figure(
        "criteria",
        EXHIBITS["criteria"].draw(analysis, criteria),
        findings.about_solutions(analysis, criteria, "minimum", "local minima"),
        "Each curve estimates the mean integrated squared error. A filled dot is the minimum chosen.",
    )
    yield _figure(
        "equations",
        EXHIBITS["equations"].draw(analysis, equations),
        findings.about_solutions(analysis, equations, "root", "roots"),
        "A plug-in equation holds where its curve crosses zero. A filled dot is the root chosen.",
    )


def _values(origin: Origin, *, held: bool) -> Iterator[str]:
    file = origin.values
    yield _text("h2", "The values that were used")
    if held:
        yield (
            f"<p>Save {_link(file.name, file.csv())} in your working folder: the code below reads it. "
            "This report holds that file, so whoever has the report has every value.</p>"
        )
    else:
        yield _text(
            "p",
            f"The code below reads {file.name}, which was left out of this report. It comes with a report "
            "made without --no-values, and from the app's Values button.",
        )


def _link(name: str, text: str) -> str:
    content = base64.b64encode(csv_bytes(text)).decode()
    return f'<a download="{name}" href="data:text/csv;base64,{content}">{name}</a>'


def _use(analysis: Analysis, origin: Origin, method: str, h: float) -> Iterator[str]:
    if math.isnan(h):
        return
    yield _text("h2", f"Use this bandwidth: {label(method)}, h = {analysis.said(h, 4)}")
    yield _text("p", methods_text(analysis, origin, method, h))
    recipe = recipe_for(analysis, origin, h)
    for library in LIBRARIES.values():
        try:
            body = _code(library.lines(recipe))
        except Declined as reason:
            body = _text("p", str(reason))
        yield f"<details>{_text('summary', library.label)}{body}</details>"


def _use_adaptive(analysis: Analysis, origin: Origin) -> Iterator[str]:
    curves = _link(CURVES_FILE, curves_csv(Canvas(analysis, plain=True), {}, adaptive=True))
    yield _text("h2", "Use the adaptive curve")
    yield _text("p", adaptive_methods_text(analysis, origin))
    yield f'<p class="muted">The lines for Matplotlib and R read {curves}, which this report holds.</p>'
    for route in ROUTES.values():
        yield f"<details>{_text('summary', route.label)}{_code(route.lines(analysis, origin))}</details>"


def _code(lines: Lines) -> str:
    return _text("pre", lines.code) + _text("p", lines.remark, "muted")


def _figure(name: str, figure: go.Figure, finding: str, guide: str = "") -> str:
    # With no "<" left in it, nothing in the JSON can end its script element.
    data = figure.to_json().replace("<", "\\u003c")
    return (
        f'<figure><div class="scrolls"><div id="{name}" style="height: {figure.layout.height}px"></div></div>'
        f'<script type="application/json" data-figure="{name}">{data}</script>'
        f"<figcaption>{_text('p', finding)}{_text('p', guide, 'muted') * bool(guide)}</figcaption></figure>"
    )


def _text(tag: str, text: str, style: str = "") -> str:
    """An element that holds plain text. All text enters the page through here."""
    attribute = f' class="{style}"' if style else ""
    return f"<{tag}{attribute}>{escape(text)}</{tag}>"
