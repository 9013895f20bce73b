"""The data sets that come with the app."""

from dataclasses import dataclass
from pathlib import Path

from bwcore.common.resources import SAMPLE_DATA


@dataclass(frozen=True)
class Dataset:
    """A file of sample_data/ and what a visitor should know about it."""

    name: str
    label: str
    story: str
    credit: str
    columns: dict[str, str]  # each measured column and its caption; the first is the default
    groups: tuple[str, ...] = ()  # columns worth splitting by, the best first

    @property
    def path(self) -> Path:
        return SAMPLE_DATA / f"{self.name}.csv"

    @property
    def column(self) -> str:
        return next(iter(self.columns))


_ALL = (
    Dataset(
        "old_faithful",
        "Old Faithful",
        "The Yellowstone geyser has short eruptions and long ones, with few in between.",
        "Härdle (1991); Azzalini and Bowman (1990). From R's datasets package.",
        {"eruption_min": "Eruption length (min)", "waiting_min": "Waiting time (min)"},
    ),
    Dataset(
        "athletes",
        "Australian athletes",
        "Jones, Marron and Sheather's example. On lean body mass cross-validation is ragged, biased "
        "cross-validation is flat, and Sheather–Jones shows two modes: the women and the men.",
        "Telford and Cunningham, in Cook and Weisberg (1994). From the R package sn.",
        {"lean_body_mass_kg": "Lean body mass (kg)", "body_fat_pct": "Body fat (%)"},
        groups=("sex", "sport"),
    ),
    Dataset(
        "galaxies",
        "Galaxies",
        "Each mode of these velocities would be a cluster of galaxies. With only 82 points, "
        "the count depends on the bandwidth.",
        "Postman, Huchra and Geller (1986); Roeder (1990). From the R package MASS.",
        {"velocity_km_s": "Velocity (km/s)"},
    ),
    Dataset(
        "stamps",
        "Hidalgo stamps",
        "On how many kinds of paper was this Mexican issue of 1872 printed? Each would make a mode.",
        "Izenman and Sommer (1988). From the R package locfit.",
        {"thickness_mm": "Thickness (mm)"},
    ),
    Dataset(
        "earnings",
        "US earnings",
        "Pay of graduates aged 25 to 34, from 1992 to 2004, as reported in a survey and adjusted for prices.",
        "US Current Population Survey, in Stock and Watson (2007). From the R package AER.",
        {"hourly_earnings_usd": "Hourly earnings (2004 dollars)"},
        groups=("year", "gender"),
    ),
    Dataset(
        "rivers",
        "North American rivers",
        "Many short rivers and a few very long ones: no single bandwidth suits both ends. Try the log scale.",
        "US Geological Survey, in McNeil (1977). From R's datasets package.",
        {"length_miles": "Length (miles)"},
    ),
    Dataset(
        "fiji_quakes",
        "Fiji earthquakes",
        "Earthquakes near Fiji. The catalogue leaves out those below magnitude 4.",
        "J. Woodhouse, Harvard PRIM-H project. From R's datasets package.",
        {"magnitude": "Magnitude", "depth_km": "Depth (km)"},
    ),
)

DATASETS = {dataset.name: dataset for dataset in _ALL}
