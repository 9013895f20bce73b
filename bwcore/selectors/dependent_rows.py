"""What there is to say of a result when the rows are clusters or a series."""

from bwcore.common.digits import brief
from bwcore.common.phrases import counted, listed
from bwcore.notes import Note
from bwcore.sample.clusters import FEWEST_CLUSTERS, Clusters
from bwcore.sample.measurements import Measurements
from bwcore.selectors.registry import SELECTORS, Selector
from bwcore.spectrum.integrals import Spectrum

_NEGLIGIBLE = 1.15  # Independent rows show about as much inflation by chance.


def units(clusters: Clusters) -> str:
    """Such as "100 clusters" or "12 blocks of 250 consecutive rows"."""
    text = counted(clusters.count, clusters.noun)
    if clusters.block is None:
        return text
    if clusters.block == 1:
        return f"{text} of one or two rows" if clusters.count < len(clusters.codes) else "single rows"
    about = "about " * (clusters.block * clusters.count != len(clusters.codes))
    return f"{text} of {about}{clusters.block:,} consecutive rows"


def about_dependence(spectrum: Spectrum, h: float) -> str:
    assert spectrum.noise.clusters
    inflation, between = spectrum.inflation(h), f"Noise is measured between {units(spectrum.noise.clusters)}"
    if inflation < _NEGLIGIBLE:
        return f"{between}, and is about that of independent rows."
    return (
        f"{between}: at this h the rows are worth about {brief(spectrum.n / inflation, 2)} independent ones."
    )


def assumption(data: Measurements) -> Note:
    if (clusters := data.noise.clusters) is None:
        return Note("independent", "This assumes that the rows are independent.")
    what = "a series" if clusters.block else "rows that are alike within a cluster"
    return Note("dependent", f"To allow for {what}, noise is measured between {units(clusters)}.")


def shortage(data: Measurements) -> tuple[Note, ...]:
    """Why the floor itself cannot be trusted, if it cannot."""
    if (clusters := data.noise.clusters) is None:
        return ()
    if clusters.cut_short:
        text = "The series drifts too slowly for its length, so its noise is probably greater than it seems."
        return (Note("short_series", text),)
    shares = clusters.shares(data.weights)
    if clusters.block or (worth := float(1 / (shares @ shares))) > FEWEST_CLUSTERS - 0.5:
        return ()
    uneven = f", so uneven that they count as {brief(worth, 2)}" * (worth < clusters.count - 0.5)
    few = f"There are {'only ' * (not uneven)}{units(clusters)}{uneven}"
    return (Note("few_clusters", f"{few}: too few to measure the noise between them well.", worth),)


def dependence_doubts(spectrum: Spectrum, entry: Selector) -> tuple[Note, ...]:
    if (clusters := spectrum.noise.clusters) is None:
        return ()
    if entry.uses_floor:
        return shortage(spectrum.data)
    able = listed([name for name, other in SELECTORS.items() if other.uses_floor])
    what = "a series" if clusters.block else "clusters"
    text = f"It takes the rows as independent and cannot allow for {what}, so h may be too small."
    return (Note("assumes_independence", f"{text} These can: {able}."),)
