import numpy as np
import pytest

import bwcore
from tests.browser.driver import PHONE
from tests.data import column

ERUPTIONS = column("sample_data/old_faithful.csv", "eruption_min")


def trace(visitor, **wanted):
    return next(one for one in visitor.traces("uncertainty") if wanted.items() <= one.items())


def test_old_faithful_has_two_modes_and_the_librarys_band(visit):
    visitor = visit("/uncertainty")
    assert "Two modes, near 1.9 and 4." in visitor.text()
    assert "assumes that the rows are independent" in visitor.text()
    assert max(trace(visitor, meta="simultaneous")["y"]) == pytest.approx(bwcore.band(ERUPTIONS).upper.max())
    assert trace(visitor, meta="sj")["y"][0] == pytest.approx(bwcore.select(ERUPTIONS, "sj").h)
    assert trace(visitor, name="Rising")["x"]
    box = visitor.plot("uncertainty").bounding_box()
    assert box["y"] + box["height"] <= 768

    visitor.click("Bands").fill("Level (%)", 95)
    wider = bwcore.band(ERUPTIONS, 0.95).upper.max()
    assert max(trace(visitor, name="95% simultaneous")["y"]) == pytest.approx(wider)
    visitor.page.keyboard.press("Escape")
    visitor.click("Mode tree")
    assert trace(visitor, name="Supported by SiZer")["x"]
    assert "under=tree" in visitor.page.url
    assert "level=95" in visitor.page.url

    visitor.click("Silverman's test for each number of modes")
    critical = f"{bwcore.mode_test(ERUPTIONS).critical_h:.4g}"
    assert critical in visitor.page.locator("table[role=grid] td").all_text_contents()


def test_awkward_files_and_a_phone_get_a_plain_answer(visit):
    visitor = visit("/uncertainty")
    visitor.upload("few.csv", b"x\n1\n2.2\n2.9\n7\n7.7\n")
    assert "too few values to support any mode" in visitor.text()
    assert "With only 5 observations" in visitor.text()

    counts = np.random.default_rng(0).binomial(20, 0.5, 5000)
    visitor.upload("counts.csv", "\n".join(map(str, ["x", *counts, 10**12])).encode())
    assert "stops at h = 0.70, since below that the rounding" in visitor.text()
    assert trace(visitor, name="Supported mode")["x"] == pytest.approx([10], abs=0.2)
    assert "leave out 1 value above" in visitor.click("Mode tree").text()

    phone = visit("/uncertainty?data=rivers&log=1", size=PHONE, dark=True)
    assert "On the log scale, one mode" in phone.text()
    assert phone.plot("uncertainty").bounding_box()["width"] <= PHONE[0]


def test_the_allowance_for_heaps_can_be_switched_off(visit):
    visitor = visit("/uncertainty")
    rng = np.random.default_rng(0)
    ages = rng.normal(40, 10, 4000)
    ages = np.where(rng.random(4000) < 0.4, 5 * np.rint(ages / 5), np.rint(ages))
    visitor.upload("ages.csv", "\n".join(map(str, ["age", *ages])).encode())
    assert "One mode, near" in visitor.text() and "rest on heaps" in visitor.text()
    visitor.page.get_by_text("Allow for heaps").click()
    modes = trace(visitor.settle(), name="Supported mode")["x"]
    assert len(modes) > 5 and np.abs(np.array(modes) - 5 * np.rint(np.array(modes) / 5)).max() < 0.5
