"""Simulation studies: how selectors behave over many samples from known densities.

results = simulate(Study(["claw"], [100, 400], ["cv", "sj"], replications=200))
for table in report(results):
    print(table.markdown())
"""

from bwcore.study.papers import PAPERS
from bwcore.study.reporting import report
from bwcore.study.results import Results
from bwcore.study.runner import simulate
from bwcore.study.saved import load, to_csv
from bwcore.study.settings import Study
from bwcore.study.summary import Summary, summarise

__all__ = ["PAPERS", "Results", "Study", "Summary", "load", "report", "simulate", "summarise", "to_csv"]
