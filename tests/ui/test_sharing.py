"""What visitors share, and the order in which their pages are computed."""

import threading
import time

import pytest

from bwcore.ui import queueing
from tests.ui.test_explorer_pages import arrive, data, paste, run


@pytest.mark.parametrize(
    ("link", "other"),
    [({}, {"kernel": "biweight"}), ({"source": "draw", "n": "20"}, {"seed": "2"})],
)
def test_public_data_are_analysed_once_for_each_choice(link, other):
    first = data(arrive(**link))
    assert data(arrive(**link)) is first
    assert data(arrive(**link, **other)) is not first


def test_a_visitors_own_values_are_never_shared():
    mine, yours = data(paste([1.5, 2.5, 4.0])), data(paste([7.5, 8.5, 9.9]))
    assert mine.source.subject == yours.source.subject  # so only the rule keeps them apart
    assert (mine.sample.maximum, yours.sample.maximum) == (4.0, 9.9)
    assert mine.source.shared is None
    assert data(arrive(source="draw", density="mixture", n="20")).source.shared is None


def test_a_known_density_is_not_taken_for_the_same_mixture_typed_before():
    app = arrive(source="draw", density="mixture", mixture="1:0:1", n="20")
    app.selectbox(key="density").set_value("normal")
    assert data(run(app)).name == data(arrive(source="draw", density="normal", n="20")).name


def test_quick_pages_pass_one_that_gives_way_and_otherwise_keep_their_order(monkeypatch):
    monkeypatch.setattr(queueing, "TURN_SECONDS", 600)
    monkeypatch.setattr(queueing, "IDLE_TURN_SECONDS", 600)
    queue, done = queueing.Turns(), []

    def page(name):
        with queue.take():
            if name.startswith("slow"):
                queue.give_way()
            done.append(name)

    names = ["slow 1", "quick 1", "slow 2", "quick 2"]
    threads = [threading.Thread(target=page, args=(name,), daemon=True) for name in names]
    with queue.take():
        for count, thread in enumerate(threads, start=1):
            thread.start()
            while thread.is_alive() and len(queue._waiting) < count:
                time.sleep(0.001)
        assert not done
    for thread in threads:
        thread.join(60)
    assert done == ["quick 1", "quick 2", "slow 1", "slow 2"]


def test_a_slow_page_does_not_hold_up_the_next(monkeypatch):
    monkeypatch.setattr(queueing, "IDLE_TURN_SECONDS", 0.01)
    queue, passed = queueing.Turns(), threading.Event()

    def page():
        with queue.take():
            passed.set()

    with queue.take():
        threading.Thread(target=page, daemon=True).start()
        assert passed.wait(60)
