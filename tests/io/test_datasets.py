import pytest

import bwcore
from bwcore.common.resources import SAMPLE_DATA
from bwcore.io import read_table
from bwcore.io.datasets import DATASETS

PUBLISHED_SIZES = {
    "old_faithful": 272,
    "athletes": 202,
    "galaxies": 82,
    "stamps": 486,
    "earnings": 20_999,
    "rivers": 141,
    "fiji_quakes": 1000,
}


def test_every_file_is_offered_and_credited():
    files = {path.stem for path in SAMPLE_DATA.glob("*.csv")}
    readme = (SAMPLE_DATA / "README.md").read_text(encoding="utf-8")
    assert files == set(DATASETS)
    assert all(f"`{name}.csv`" in readme for name in files)


@pytest.mark.parametrize("name", DATASETS)
def test_each_column_has_the_published_size(name):
    dataset = DATASETS[name]
    table = read_table(dataset.path)
    counts = table.numbers(dataset.counts).values if dataset.counts else None
    for column in dataset.columns:
        assert bwcore.Sample(table.numbers(column).values, counts=counts).n == PUBLISHED_SIZES[name]
    assert set(dataset.groups) <= set(table.columns)
