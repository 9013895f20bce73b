"""One HTML file that holds the whole analysis and needs no network."""

import math
from collections.abc import Iterator, Sequence
from html import escape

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
from bwcore.figures.objectives import is_l1
from bwcore.figures.polar import ABOUT_POLAR, polar
from bwcore.figures.power import about_harmonics
from bwcore.figures.spectrum_findings import about_cutoffs
from bwcore.figures.uncertainty import about_bands, usual_figure
from bwcore.inference import count_modes
from bwcore.numerics.kernels import KERNELS
from bwcore.takeaway.adaptive_lines import ROUTES
from bwcore.takeaway.downloads import CURVES_FILE, curves_csv
from bwcore.takeaway.html_page import (
    code_block,
    csv_link,
    element,
    figure_block,
    folded,
    page,
    values_section,
)
from bwcore.takeaway.libraries import LIBRARIES
from bwcore.takeaway.methods import adaptive_methods_text, methods_text, treatment
from bwcore.takeaway.origin import Origin
from bwcore.takeaway.recipe import Declined, recipe_for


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
    methods = analysis.drawable(methods)
    offers_adaptive = chosen == ADAPTIVE or (ADAPTIVE in methods and analysis.adaptive.adaptive)
    if chosen == ADAPTIVE:
        methods, chosen = list(dict.fromkeys([*methods, ADAPTIVE])), AUTO
    canvas, circle = Canvas(analysis), bool(analysis.sample.period)
    rows = comparison(canvas, dict.fromkeys([*COMPARED, *methods, *({chosen} - {OWN})]), own)
    parts = [
        *_opening(analysis, origin, methods),
        element("h2", "The estimates"),
        figure_block(
            "estimates",
            overlay(canvas, methods, own=own),
            findings.about_estimates(canvas, methods, own=own),
            findings.about_adaptive(canvas, methods),
        ),
        *([figure_block("polar", polar(canvas, methods, own=own), ABOUT_POLAR)] if circle else ()),
        *_uncertainty(analysis),
        element("h2", "How far do the selectors agree?"),
        *_table(analysis, rows),
        *_reasons(analysis, [*methods, chosen]),
        *values_section(origin, held=with_values),
        *(_use_adaptive(analysis, origin) if offers_adaptive else ()),
        *_use(analysis, origin, chosen, next(row.h for row in rows if row.name == chosen)),
    ]
    return page(f"Bandwidth for {analysis.label}", parts)


def _opening(analysis: Analysis, origin: Origin, methods: Sequence[str]) -> Iterator[str]:
    sample, found, request = analysis.sample, analysis.selection(AUTO), origin.request
    facts = [
        request.clusters and f"clustered by “{request.clusters}”",
        "as a series" * request.serial,
        request.counts and f"counts from “{request.counts}”",
        request.weights and f"weighted by “{request.weights}”, effective n = {number(sample.n_effective)}",
        f"{KERNELS[analysis.kernel].label} kernel",
    ]
    yield element("h1", f"Bandwidth for “{analysis.label}”")
    yield element("p", " · ".join([origin.name, f"n = {sample.n:,}", *filter(None, facts)]), "muted")
    if settings := treatment(analysis, origin):
        yield element("p", " ".join(settings))
    if notes := dict.fromkeys(map(str, (*origin.notes, *sample.notes))):
        yield f'<ul class="notes">{"".join(element("li", note) for note in notes)}</ul>'
    doubt = "" if found.status == "ok" else f" ({found.status})"
    lead, remarks = findings.advice(analysis, methods)
    yield '<section class="answer">'
    if lead:
        yield f"Best curve here{element('strong', label(ADAPTIVE))}{element('p', ' '.join(lead))}"
    yield ("One h to carry elsewhere" if lead else "Recommended bandwidth") + doubt
    yield element("strong", "None" if found.status == "failed" else f"h = {analysis.said(found.h)}")
    yield from (element("p", str(note)) for note in remarks)
    yield element("p", about_h(analysis.axis), "muted")
    yield "</section>"


def _uncertainty(analysis: Analysis) -> Iterator[str]:
    sample, found = analysis.sample, count_modes(analysis.sample)
    yield element("h2", "Is that bump real?")
    yield f"<p>{element('strong', about_modes(found, sample))} {escape(qualifications(found))}</p>"
    try:
        figure, band = usual_figure(analysis, found, [AUTO])
    except DataError as reason:  # The rest of the report still stands.
        yield element("p", f"The bands cannot be drawn. {reason}")
        return
    cautions = [
        about_hidden(found, sample, band.x, band.density * analysis.axis.stretch(band.x)),
        *apart_from(found, band.notes),
    ]
    guide = f"{about_bands(sample, analysis.typical_h)} {ABOUT_MAP}"
    yield figure_block("uncertainty", figure, " ".join(filter(None, cautions)), guide)


def _table(analysis: Analysis, rows: Sequence[Row]) -> Iterator[str]:
    known = any(math.isfinite(row.ise) for row in rows)
    ruler = analysis.rulers.lengths
    header = ["Selector", ruler.titled("h"), "Modes", *["ISE", "ISE ÷ best"] * known, "Status"]
    yield f'<div class="scrolls"><table>\n<tr>{"".join(element("th", name) for name in header)}</tr>'
    reasons: dict[str, list[str]] = {}
    for row in rows:
        errors = [number(row.ise), number(row.ise_over_best)] * known
        modes = "–" if row.modes is None else f"{row.modes:,}"
        cells = (
            element("td", cell)
            for cell in (label(row.name), ruler.figure(row.h, 4), modes, *errors, row.status)
        )
        yield ('<tr class="recommended">' if row.name == AUTO else "<tr>") + "".join(cells) + "</tr>"
        for note in row.notes if row.name != AUTO else ():
            reasons.setdefault(str(note), []).append(label(row.name))
    yield "</table></div>"
    yield element("p", f"A mode is a peak at least {MODE_HEIGHT:.0%} as high as the highest.", "muted")
    yield from (element("p", f"{listed(names)}: {reason}", "muted") for reason, names in reasons.items())


def _reasons(analysis: Analysis, methods: Sequence[str]) -> Iterator[str]:
    criteria, equations = (usual_methods(analysis, name) for name in ("criteria", "equations"))
    for name, found in analysis.selections(one for one in methods if ":" in one).items():
        if found.curve and found.curve.kind != "maximum" and not is_l1(name):
            (equations if found.curve.kind == "root" else criteria).append(name)
    yield element("h2", "Where does the signal end and the noise begin?")
    yield figure_block(
        "spectrum",
        EXHIBITS["spectrum"].draw(analysis, ()),
        f"{about_floor(analysis)} {about_cutoffs(analysis)}".strip(),
        "Smooth shape lives at low frequencies and fine detail at high ones; "
        f"pure noise hovers around {noise_level(analysis)}. {about_harmonics(analysis)}".strip(),
    )
    yield element("h2", "How did each selector reach its answer?")
    yield figure_block(
        "criteria",
        EXHIBITS["criteria"].draw(analysis, criteria),
        findings.about_solutions(analysis, criteria, "minimum", "local minima"),
        "Each curve estimates the mean integrated squared error. A filled dot is the minimum chosen.",
    )
    yield figure_block(
        "equations",
        EXHIBITS["equations"].draw(analysis, equations),
        findings.about_solutions(analysis, equations, "root", "roots"),
        "A plug-in equation holds where its curve crosses zero. A filled dot is the root chosen.",
    )


def _use(analysis: Analysis, origin: Origin, method: str, h: float) -> Iterator[str]:
    if math.isnan(h):
        return
    yield element("h2", f"Use this bandwidth: {label(method)}, h = {analysis.said(h, 4)}")
    yield element("p", methods_text(analysis, origin, method, h))
    recipe = recipe_for(analysis, origin, h)
    for library in LIBRARIES.values():
        try:
            body = code_block(library.lines(recipe))
        except Declined as reason:
            body = element("p", str(reason))
        yield folded(library.label, body)


def _use_adaptive(analysis: Analysis, origin: Origin) -> Iterator[str]:
    curves = csv_link(CURVES_FILE, curves_csv(Canvas(analysis, plain=True), {}, adaptive=True))
    yield element("h2", "Use the adaptive curve")
    yield element("p", adaptive_methods_text(analysis, origin))
    yield f'<p class="muted">The lines for Matplotlib and R read {curves}, which this report holds.</p>'
    for route in ROUTES.values():
        yield folded(route.label, code_block(route.lines(analysis, origin)))
