"""Simulation studies: how selectors behave over many samples from known densities.

Describe a `Study`, `simulate` it, then `summarise` or `report` the results. `PAPERS` holds the published
studies by name, and `PAPERS[name].study(replications, seed)` is one with its paper's own protocol.

>>> from bwcore.study import PAPERS
>>> PAPERS["park-marron"].study(replications=10).paper
'park-marron'
"""

from bwcore.study.papers import PAPERS
from bwcore.study.reporting import report
from bwcore.study.results import Results
from bwcore.study.runner import simulate
from bwcore.study.saved import load, to_csv
from bwcore.study.settings import Study
from bwcore.study.summary import Summary, summarise

__all__ = ["PAPERS", "Results", "Study", "Summary", "load", "report", "simulate", "summarise", "to_csv"]
