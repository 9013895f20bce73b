"""Links of version 1 keep their routes and parameters."""

import re
from urllib.parse import parse_qsl, urlsplit

import pytest
from streamlit.testing.v1 import AppTest

from bwcore.common.resources import APP_SCRIPT

DRAW = "source=draw&density=mixture&mixture=0.5:0:1,0.5:4:0.5&n=200&seed=7"
STUDY = "densities=claw&sizes=100,400&selectors=sj+dpi:stages=3&replications=5&studyseed=3"
LINKS = [
    "/?data=athletes&column=body_fat_pct&lower=1.0&upper=50.0&aside=19.75&log=1&logaxis=0&kernel=biweight",
    "/?show=auto,dpi&h=0.3&layout=panels&behind=rug&rounding=step&step=0.1",
    "/?data=stamps&counts=&weights=count&rounding=none",
    f"/spectrum?{DRAW}&cutoff=3.0&c=4.0&linear=1",
    "/spectrum?spectrum=weights&weigh=cv,sj",
    "/spectrum?spectrum=criteria",
    "/objectives?minimise=cv,scv",
    "/objectives?objective=equations&solve=sj",
    "/objectives?objective=ladder",
    "/uncertainty?under=tree&show=sj&band=sj&level=90.0&resamples=200&bootseed=5",
    "/uncertainty?h=0.3",
    "/groups?data=athletes&by=sport&arrange=ridges&selector=sj&sharing=average&shares=0&relative=1&sorted=1",
    "/groups?data=athletes&by=&compare=body_fat_pct&fit=lognormal",
    f"/simulate?{STUDY}",
    "/simulate?plot=regret",
    "/simulate?study=paper&paper=chiu",
    "/learn?bumps-kernel=uniform&bumps-h=0.5",
    "/learn?lesson=tradeoff&tradeoff-n=400&tradeoff-h=0.3",
    "/learn?lesson=sidelobe&sidelobe-seed=7&sidelobe-cutoff=4.0",
    "/learn?lesson=pilots&pilots-density=normal&pilots-stages=3.0",
    "/learn?lesson=bootstrap&bootstrap-kind=smoothed&bootstrap-h=0.6",
    "/learn?lesson=flaws&flaws-step=0.5",
    "/learn?lesson=flaws&flaws-kind=outlier&flaws-place=20.0",
    "/learn?lesson=flaws&flaws-kind=boundary&flaws-h=0.3",
    "/learn?lesson=game&game-seed=42&game-revealed=1&game-h=0.3",
]


@pytest.mark.parametrize("link", LINKS)
def test_a_link_opens_its_page_with_every_setting(link):
    address = urlsplit(link)
    settings = dict(parse_qsl(address.query, keep_blank_values=True))
    app = AppTest.from_file(str(APP_SCRIPT))
    app.query_params.update(v="1", **settings)
    app.switch_page(f"pages{address.path if address.path != '/' else '/explore'}.py").run(timeout=60)
    assert not (app.exception or app.error)
    assert app.session_state["_link"].unread == {}
    assert all(name in app.session_state for name in settings)
    assert not [warning for warning in app.warning if "link" in warning.value]


@pytest.mark.parametrize(
    ("version", "shown"), [("1", "auto silverman cv bcv sj csm"), ("2", "auto silverman cv sj")]
)
def test_a_link_that_names_no_curves_draws_those_of_its_version(version, shown):
    app = AppTest.from_file(str(APP_SCRIPT))
    app.query_params.update(v=version, data="rivers")
    assert app.run(timeout=60).session_state["show"] == shown.split()


def test_routes_follow_the_names_of_the_files():
    """Streamlit names a route after its file, unless it is given `url_path`."""
    script = APP_SCRIPT.read_text(encoding="utf-8")
    assert "url_path" not in script
    assert re.findall(r'pages/(\w+)\.py"[^\n]*default=True', script) == ["explore"]
