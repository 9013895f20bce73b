import json
from dataclasses import replace
from html.parser import HTMLParser

import pytest

import bwcore
from bwcore.common.digits import number
from bwcore.figures.mode_findings import about_modes
from bwcore.inference import count_modes
from bwcore.notes import Note
from bwcore.takeaway.html_report import report_html
from tests.takeaway.cases import BIMODAL, CASES, HOSTILE, Case


class Parsed(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.attributes, self.text, self.figures = [], {}, "", {}
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)
        self.attributes |= dict(attributes)

    def handle_data(self, data):
        if self.cdata_elem not in ("script", "style"):
            self.text += data
        elif name := self.attributes.pop("data-figure", None):
            self.figures[name] = json.loads(data)


def test_the_report_has_the_answer_the_notes_and_the_figures():
    case = CASES["missing"]
    origin = replace(case.origin, notes=(Note("left_out", "Two cells were words."),))
    page = Parsed(report_html(case.analysis, origin))
    found = bwcore.select(case.sample)
    for part in (
        f"h = {number(found.h)}",
        "Two cells were words.",
        *map(str, (*found.notes, *case.sample.notes)),
    ):
        assert part in page.text
    assert list(page.figures) == ["estimates", "uncertainty", "spectrum", "criteria", "equations"]
    assert page.tags.count("tr") == 1 + len(bwcore.compare(case.sample))
    assert "src" not in page.attributes
    assert page.tags.count("a") == 2 and page.attributes["href"].startswith("data:text/csv;base64,")


def test_the_report_states_the_count_of_modes_and_draws_the_band():
    case = CASES["plain"]
    page = Parsed(report_html(case.analysis, case.origin))
    assert about_modes(count_modes(case.sample), case.sample) in page.text
    assert "assumes that the rows are independent" in page.text
    assert "simultaneous" in {trace.get("meta") for trace in page.figures["uncertainty"]["data"]}


def test_the_report_follows_the_visitors_choices():
    case = CASES["plain"]
    page = Parsed(report_html(case.analysis, case.origin, methods=["isj"], own=0.777, chosen="own"))
    assert {trace.get("meta") for trace in page.figures["estimates"]["data"]} == {None, "isj", "own"}
    assert "h = 0.777\n" in page.text and "chosen by eye" in page.text


@pytest.mark.parametrize(
    "case",
    [CASES["everything"], CASES["far outlier"], Case(BIMODAL[:2], 1.0), Case(BIMODAL.round(-1), 1.0)],
    ids=["everything", "far outlier", "two values", "few distinct"],
)
def test_hard_data_get_a_whole_report(case):
    page = Parsed(report_html(case.analysis, case.origin))
    assert len(page.figures) == 5 and page.tags.count("details") == 7 + 4 * case.analysis.adaptive.adaptive
    assert " nan" not in page.text


def test_names_stay_text():
    name = " ".join(HOSTILE)
    case, plain = Case(BIMODAL, 1.0, names=(name, "", "")), CASES["plain"]
    page = Parsed(
        report_html(case.analysis, replace(case.origin, name=name, notes=(Note("left_out", name),)))
    )
    usual = Parsed(report_html(plain.analysis, replace(plain.origin, notes=(Note("left_out", "c"),))))
    assert page.tags == usual.tags
    assert page.text.count(name) >= 5
    assert "<" not in page.figures["estimates"]["layout"]["xaxis"]["title"]["text"]
