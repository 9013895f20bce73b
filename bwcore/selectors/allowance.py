"""What rounding, heaping and repeated rows take away from the evidence in a sample."""

from dataclasses import dataclass, replace

from bwcore.notes import Note
from bwcore.sample.diagnostics.ties import ties
from bwcore.sample.noise import Noise
from bwcore.selectors.heaps import above_heaps
from bwcore.spectrum.integrals import Spectrum

_NEGLIGIBLE = 1.05  # Rows to an observation. Fewer widen no band visibly.


@dataclass(frozen=True)
class Allowance:
    """step: the spacing of the comb, in the data's units.

    noise: how many rows make one observation.
    finest: the least h that blends uneven heaps; 0 if there are none.
    cause: "rounding", "heaping" or "repetition", if one hides detail.
    """

    step: float | None
    noise: Noise
    finest: float
    cause: str | None
    notes: tuple[Note, ...]


def allowance_for_ties(spectrum: Spectrum, heaps: bool = True) -> Allowance:
    tied = ties(spectrum.data)
    if not heaps:
        tied = replace(tied, heaping=1.0, spacing=None)
    step, copies, finest = tied.spacing or spectrum.data.step, float(tied.repeats), 0.0
    if tied.heaping > 1:
        _, h, copies = above_heaps(spectrum)
        # Heaps at uneven distances have no period to smooth over, only a bandwidth at which they blend.
        finest = 0.0 if tied.spacing else h
    noise = spectrum.noise.with_copies(copies)

    notes = []
    if noise.rows / noise.n > _NEGLIGIBLE:
        what = "Heaped" if tied.kind == "heaped" else "Repeated"
        text = f"{what} values tell less than their number suggests, so the data count as {noise.n:,.0f}"
        notes.append(Note(tied.kind, f"{text} observations."))
    for mass in tied.masses:
        text = (
            f"The point mass at {spectrum.data.axis.units.exact(mass.value)} counts as a mode, "
            "though no band can describe it. Set it aside to judge the rest."
        )
        notes.append(Note("point_mass", text, mass.value))
    cause = "rounding" if step else None
    if tied.heaping > 1:
        cause = "heaping" if tied.kind == "heaped" else "repetition"
    return Allowance(step, noise, finest, cause, tuple(notes))
