import pandas as pd

import bwcore
from bwcore.common.digits import number
from tests.sample.dependent import chain, subjects


def test_one_click_takes_the_rows_as_a_series_and_the_spectrum_shows_the_floor(visit):
    x = chain(3000, 0.98, 0)
    visitor = visit("/").upload("chain.csv", pd.DataFrame({"theta": x}).to_csv(index=False).encode())
    assert "Neighbouring rows are alike" in visitor.panel_text()
    assert number(bwcore.select(x).h) in visitor.text()
    visitor.click("Treat the rows as a series")
    assert number(bwcore.select(bwcore.Sample(x, serial=True)).h) in visitor.text()
    assert "Noise floor" in [trace["name"] for trace in visitor.go_to("Spectrum").traces("spectrum")]


def test_one_click_takes_repeated_ids_as_clusters(visit):
    x, labels = subjects(100, 10, 0.99, 0)
    table = pd.DataFrame({"subject": labels, "score": x})
    visitor = visit("/").upload("panel.csv", table.to_csv(index=False).encode()).click("Use it as clusters")
    assert "clustered by “subject”" in visitor.text() and "between 100 clusters" in visitor.text()
    visitor.click("Filter, bounds, scale, weights").click("Rows are a series")
    assert "clustered by" not in visitor.text() and "as a series" in visitor.text()


def test_links_carry_both(visit):
    assert "as a series" in visit("/?v=2&serial=1").text()
    visitor = visit("/?v=2&data=athletes&clusters=sport")
    assert "clustered by “sport”" in visitor.text() and "clusters=sport" in visitor.page.url
