"""The classroom benchmark in small."""

import time

import psutil

from benchmarks.classroom import teach


def test_visitors_at_once_each_see_their_own_data_and_no_other(server):
    everyone, _ = teach(server, psutil.Process(), visitors=4, rounds=2, deadline=time.monotonic() + 300)
    assert [len(pupil.waits) for pupil in everyone] == [6, 6, 3, 3, 3, 3]
    assert [fault for pupil in everyone for fault in pupil.errors + pupil.leaks] == []
