import numpy as np
import pytest

import bwcore
from bwcore.groups import split
from bwcore.io import read_table
from tests.data import ROOT, column

MASS = column("sample_data/athletes.csv", "lean_body_mass_kg")


def curves(visitor, meta):
    return [one for one in visitor.traces("groups") if one["meta"] == meta]


def cells(visitor):
    """The grid is drawn only once it is in view, and a moment later than the page."""
    visitor.page.get_by_test_id("stDataFrame").last.scroll_into_view_if_needed()
    visitor.page.locator('[role="gridcell"]').first.wait_for(state="attached")
    return visitor.page.locator("table[role=grid] td").all_text_contents()


def test_the_offered_athletes_sum_to_the_whole(visit):
    visitor = visit("/groups")
    assert "These data have no groups" in visitor.text()
    visitor.click("Athletes by sex")
    women, men = curves(visitor, "estimate")
    (total,) = curves(visitor, "total")
    whole = bwcore.kde(MASS, "sj")
    assert (women["name"], men["name"]) == ("female", "male")
    assert total["y"] == pytest.approx(whole(total["x"]), abs=1e-4)
    assert np.trapezoid(women["y"], women["x"]) == pytest.approx(100 / 202, abs=1e-3)
    assert "2 modes" in visitor.text()
    assert {"100", "102", f"{whole.h:.3f}"} <= set(cells(visitor))


def test_the_offered_earnings_are_ridges_in_order_with_fits(visit):
    visitor = visit("/groups").click("Earnings by year")
    years = [str(year) for year in range(1992, 2005, 2)]
    assert [one["name"] for one in curves(visitor, "estimate")] == years
    assert len(curves(visitor, "fit")) == len(years)

    linked = visit("/groups?" + visitor.page.url.split("?")[1]).click("Overlaid")
    for one in (*curves(linked, "estimate"), *curves(linked, "fit")):
        x, y = np.array(one["x"]), np.array(one["y"])
        assert np.trapezoid(x * y, x) == pytest.approx(1, abs=0.03)


def test_a_file_with_awkward_groups(visit):
    rng = np.random.default_rng(0)
    labels = ["<b>a</b>"] * 150 + ["b"] * 150 + ["**lone**"] + ["same"] * 3
    values = [*rng.normal(size=300), 2.5, 1, 1, 1]
    lines = [
        f"p{at},{label},{x},{rng.normal(3)}" for at, (label, x) in enumerate(zip(labels, values, strict=True))
    ]
    visitor = visit("/groups").upload("trial.csv", "\n".join(["who,arm,before,after", *lines]).encode())
    assert len(curves(visitor, "estimate")) == len(curves(visitor, "mark")) == 2
    assert "<b>a</b>" in visitor.plot("groups").locator(".legendtext").all_text_contents()
    assert "“**lone**” has no curve. It has only one value, 2.5." in visitor.text()
    assert "arm" not in visitor.page.url

    visitor.choose("Groups", "By who")
    assert "304 groups, and the limit is 200" in visitor.text()
    visitor.choose("Groups", "Several columns")
    assert [one["name"] for one in curves(visitor, "estimate")] == ["before", "after"]


def test_adaptive_curves_from_the_popover_and_from_its_link(visit):
    visitor = visit("/groups?v=2&data=athletes&column=body_fat_pct&kernel=cosine")
    visitor.click("Bandwidth").click("Adaptive: varies along the axis")
    linked = visit(visitor.page.url.removeprefix(visitor.url))
    assert "sharing=adaptive" in linked.page.url and "always Gaussian" in linked.text()
    table = read_table(ROOT / "sample_data" / "athletes.csv")
    men = split(table.numbers("body_fat_pct").values, table.labels("sex")).members[1]
    f, drawn = bwcore.kde(men.sample, adaptive=True), curves(linked, "estimate")[1]
    assert np.trapezoid(drawn["y"], drawn["x"]) == pytest.approx(men.share, abs=0.01)
    assert max(drawn["y"]) == pytest.approx(men.share * f.density.max(), rel=1e-4)
    assert f.adaptive and " ".join(map(str, f.notes)) in cells(linked)
