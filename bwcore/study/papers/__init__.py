"""The simulations of five papers, each with its own protocol and its printed figures."""

from bwcore.errors import DataError
from bwcore.study.papers import chacon_tenreiro, chiu, faraway_jhun, jones_marron_sheather, park_marron
from bwcore.study.papers.paper import Paper
from bwcore.study.settings import Study

PAPERS: dict[str, Paper] = {
    str(paper.design.paper): paper
    for paper in (
        park_marron.PAPER,
        chiu.PAPER,
        chacon_tenreiro.TABLE_1,
        chacon_tenreiro.FIGURE_2,
        chacon_tenreiro.COMPARISON,
        faraway_jhun.PAPER,
        jones_marron_sheather.PAPER,
    )
}


def paper_named(name: str) -> Paper:
    if name not in PAPERS:
        raise DataError(f"There is no paper “{name}”. Choose from {', '.join(PAPERS)}.")
    return PAPERS[name]


def paper_of(study: Study) -> Paper | None:
    """The paper that a study reruns, if any."""
    if study.paper is None:
        return None
    paper = paper_named(study.paper)
    if study != paper.study(study.replications, study.seed):
        raise DataError("A paper's study has its own densities, sizes and selectors, and these are others.")
    return paper
