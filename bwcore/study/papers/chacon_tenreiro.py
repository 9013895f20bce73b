"""Chacón and Tenreiro (2013): how many pilot stages the plug-in needs. Three studies."""

import numpy as np

from bwcore.common.arrays import Floats
from bwcore.densities import MARRON_WAND, Density
from bwcore.selectors.pilots import amise_factor, pilot_factor, staged_length
from bwcore.spectrum.integrals import spectrum_of
from bwcore.study.measured import excess, mean, paired_excess, standard_deviation
from bwcore.study.papers.paper import (
    DIFFERS,
    Paper,
    beside,
    failures,
    narrowest,
    noise_of_both,
    numbered,
    started_cases,
    tallied,
    verdicts,
    widest,
)
from bwcore.study.protocol import Choice, Trial, as_defined, drawn_sample, scored
from bwcore.study.results import Results
from bwcore.study.settings import Study
from bwcore.study.summary import summary_of
from bwcore.study.tables import Table

STAGES = range(31)  # the paper gives no limit; its table reaches 26
STAGE_REPLICATIONS = 1000
PRINTED = {
    50: (0, 0, 10, 7, 0, 1, 4, 2, 2, 0, 1, 0, 1, 10, 8),
    100: (0, 0, 11, 7, 0, 2, 4, 3, 3, 16, 2, 10, 2, 12, 8),
    200: (0, 0, 11, 6, 0, 2, 3, 3, 3, 18, 2, 12, 3, 14, 16),
    400: (0, 0, 11, 6, 0, 3, 3, 4, 4, 13, 2, 11, 4, 16, 26),
    800: (0, 0, 10, 5, 0, 2, 3, 4, 5, 10, 2, 13, 16, 20, 23),
    1600: (0, 1, 8, 5, 0, 2, 3, 4, 5, 8, 3, 14, 21, 22, 18),
}
LIMITS = (5, 10, 20, 40)
FIXED = {limit: f"dpi:stages={limit}" for limit in LIMITS}
CHOSEN = {limit: f"ct:max_stages={limit}" for limit in LIMITS}
FIGURE_LABELS = {
    "dpi": "SJdpi",
    **{key: f"{limit} stages" for limit, key in FIXED.items()},
    **{key: f"CT, up to {limit}" for limit, key in CHOSEN.items()},
    "cv": "CV",
}
LABELS = {"dpi": "SJdpi", "sj": "SJste", "lwl": "LWL", "ct": "CT", "cv": "CV"}


def every_stage(density: Density, values: Floats, _: tuple[str, ...], _seed: np.random.SeedSequence) -> Trial:
    """`dpi` with every number of stages. The ladders go down side by side, in 30 steps rather than 465."""
    sample = drawn_sample(values)
    spectrum, lengths = spectrum_of(sample), np.empty(0)
    for order in (4 + 2 * stages for stages in reversed(STAGES)):
        if lengths.size:
            lengths = spectrum.length(order, pilot_factor(order, sample.n) * lengths)
        lengths = np.append(staged_length(spectrum, order, 0, spectrum.spread)[0], lengths)
    return scored(density, values, [Choice(h) for h in amise_factor(sample.n) * lengths])


def _best_stage(results: Results, density: str, n: int, printed: int) -> str:
    if results.count(density, n) < 2:
        return beside("–", printed)
    ise = [runs.ise for runs in results.runs(density, n).values()]
    best = int(np.argmin([one.mean() for one in ise]))
    worse = [paired_excess(one, ise[best]) for one in ise]
    tied = [stage for stage in STAGES if worse[stage].value <= 2 * worse[stage].error]
    span = f" ({tied[0]}–{tied[-1]})" if len(tied) > 1 else ""
    noise = noise_of_both(results, density, n, STAGE_REPLICATIONS)
    return beside(f"{best}{span}", printed, worse[printed].value > DIFFERS * noise * worse[printed].error)


def stage_tables(results: Results) -> list[Table]:
    rows = [
        [numbered(density), *(_best_stage(results, density, n, PRINTED[n][k]) for n in PRINTED)]
        for k, density in enumerate(MARRON_WAND)
    ]
    note = (
        "Ours, (the span whose mean ISE is within two Monte Carlo standard errors of the least), "
        "[the printed figure]. † marks a printed figure whose mean ISE is more than "
        f"{DIFFERS} standard errors above the least."
    )
    header = ["Density", *(f"n = {n}" for n in PRINTED)]
    return [tallied("Table 1: the number of stages with the least mean ISE", header, rows, note)]


def figure_tables(results: Results) -> list[Table]:
    easy, hard = (("normal", 400), ("discrete-comb", 400))
    normal, comb = results.runs(*easy), results.runs(*hard)
    rows = [
        [label, *(str(mean(runs[key].answered().ise).times(1000)) for runs in (normal, comb))]
        for key, label in FIGURE_LABELS.items()
    ]
    claims = {
        "A low limit (5 against 40) suits the normal": {
            easy: paired_excess(normal[CHOSEN[40]].ise, normal[CHOSEN[5]].ise)
        },
        "A high limit suits the comb": {hard: paired_excess(comb[CHOSEN[5]].ise, comb[CHOSEN[40]].ise)},
        **{
            f"Choosing among up to {limit} stages beats using {limit} on the normal": {
                easy: paired_excess(normal[FIXED[limit]].ise, normal[CHOSEN[limit]].ise)
            }
            for limit in LIMITS[1:]
        },
    }
    return [
        Table("Figure 2: mean ISE × 1,000 at n = 400", ["Selector", "1 Normal", "15 Discrete comb"], rows),
        verdicts("What the paper reads from it", claims),
    ]


def _in_group_two(density: str, n: int) -> bool:
    """The paper's densities that need many stages."""
    number = MARRON_WAND.index(density) + 1
    return number in (3, 4, 14, 15) or (number in (10, 12) and n >= 100) or (number == 13 and n >= 800)


def comparison_tables(results: Results) -> list[Table]:
    cases = started_cases(results)
    ise = {case: {name: one.ise for name, one in runs.items()} for case, runs in cases.items()}
    one = {case: e for case, e in ise.items() if not _in_group_two(*case)}
    two = {case: e for case, e in ise.items() if _in_group_two(*case)}
    spread = {
        case: {name: standard_deviation(x[~np.isnan(x)]) for name, x in e.items()} for case, e in one.items()
    }
    plug_ins = ("dpi", "sj", "lwl")
    claims = {
        "Group 1: SJdpi, SJste or LWL is best": {
            case: widest(
                *(
                    narrowest(*(paired_excess(e[rival], e[name]) for rival in ("ct", "cv")))
                    for name in plug_ins
                )
            )
            for case, e in one.items()
        },
        "Group 1: CT's ISE varies more than SJste's": {
            case: excess(s["ct"], s["sj"]) for case, s in spread.items()
        },
        "Group 1: CT's ISE varies less than CV's": {
            case: excess(s["cv"], s["ct"]) for case, s in spread.items()
        },
        "Group 2: SJste beats SJdpi": {case: paired_excess(e["dpi"], e["sj"]) for case, e in two.items()},
        **{
            f"Group 2: {LABELS[name]} beats both": {
                case: narrowest(paired_excess(e["dpi"], e[name]), paired_excess(e["sj"], e[name]))
                for case, e in two.items()
            }
            for name in ("lwl", "ct")
        },
    }
    rows = []
    for (density, n), runs in cases.items():
        summaries = [summary_of(density, n, name, each) for name, each in runs.items()]
        group = "2" if _in_group_two(density, n) else "1"
        regrets = [str(summary.regret) for summary in summaries]
        rows.append([numbered(density), str(n), group, *regrets, failures(summaries, LABELS)])
    return [
        verdicts("What the paper reads from Figures 3 to 5", claims, "“Best” and “beats” are by mean ISE."),
        Table(
            "Regret: mean ISE over that at h_MISE",
            ["Density", "n", "Group", *LABELS.values(), "Failures"],
            rows,
        ),
    ]


TABLE_1 = Paper(
    "Chacón and Tenreiro (2013), Table 1",
    "The number of pilot stages, from 0 to 30, that gives the direct plug-in its least mean ISE.",
    Study(
        MARRON_WAND,
        PRINTED,
        [f"dpi:stages={k}" for k in STAGES],
        STAGE_REPLICATIONS,
        paper="chacon-tenreiro-table-1",
    ),
    every_stage,
    stage_tables,
    counted="numbers of stages",
)
FIGURE_2 = Paper(
    "Chacón and Tenreiro (2013), Figure 2",
    "A fixed number of stages against one chosen by cross-validation, on an easy and a hard density.",
    Study(("normal", "discrete-comb"), (400,), FIGURE_LABELS, 500, paper="chacon-tenreiro-figure-2"),
    as_defined,
    figure_tables,
)
COMPARISON = Paper(
    "Chacón and Tenreiro (2013), Figures 3 to 5",
    "Their selector against three plug-ins and cross-validation, on the 15 mixtures.",
    Study(MARRON_WAND, (100, 400, 800), LABELS, 500, paper="chacon-tenreiro"),
    as_defined,
    comparison_tables,
)
