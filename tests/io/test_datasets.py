import pytest

from bwcore.common.resources import SAMPLE_DATA
from bwcore.io import read_table
from bwcore.io.datasets import DATASETS
from bwcore.io.frequencies import evident_counts
from bwcore.io.request import Request, prepare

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
    for column in dataset.columns:
        assert (
            prepare(table, Request(column, evident_counts(table, column))).sample.n == PUBLISHED_SIZES[name]
        )
    assert set(dataset.groups) <= set(table.columns)
