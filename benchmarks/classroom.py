"""A class at once: thirty visitors with different data, on one server that this script starts on loopback.

    python -m benchmarks.classroom

Needs the `test` extra and Chromium. Prints the table of docs/validation/classroom.md, and exits with 1
on an error, a leak between visitors, a request to an outside host, or memory that keeps growing.
"""

import argparse
import re
import statistics
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import psutil
import requests
from playwright.sync_api import sync_playwright

import bwcore
from benchmarks.tab import Tab
from bwcore.common.digits import number
from bwcore.densities import DENSITIES
from bwcore.lessons import LESSONS
from tests.browser.driver import Visitor, launch, serving

SIZES = (200, 2_000, 20_000)
SHAPES = ("claw", "bimodal", "skewed", "lognormal", "trimodal")
MOST_GROWTH = 0.05  # of memory, from the third quarter of the rounds to the last
# Every data set has a number of its own, in its seed or in the names of its file and column.
MARK = re.compile(rb"(?:seed |pupil)(7\d{6})")
# The real command, under a hook that logs each address that Python looks up, connects to or sends to.
WATCHED = """
import sys
from bwcore.cli import main

def watch(event, arguments):
    if event in ("socket.connect", "socket.sendto", "socket.getaddrinfo", "socket.gethostbyname"):
        address = arguments[event in ("socket.connect", "socket.sendto")]
        print("ASKED", address[0] if isinstance(address, tuple) else address, flush=True)

sys.addaudithook(watch)
sys.exit(main())
"""


class Pupil:
    """Even seats upload files, and odd seats draw from a density."""

    def __init__(self, seat, url, deadline):
        self.seat, self.tab = seat, Tab(url, deadline)
        self.shape, self.n = SHAPES[seat % len(SHAPES)], SIZES[seat % len(SIZES)]
        self.own = set()
        self.errors, self.leaks, self.waits, self.largest = [], [], [], 0

    def work(self, turn):
        """Load new data, check the answer against the library's, and look at one other page."""
        mark = 7_000_000 + 1000 * turn + self.seat
        self.own.add(mark)
        values = DENSITIES[self.shape].draw(self.n, mark)
        if self.seat % 2 == 0:
            self.step(self.tab.open)
            text = "\n".join([f"pupil{mark}", *map(repr, values.tolist())])
            self.step(self.tab.upload, f"pupil{mark}.csv", text.encode())
        else:
            self.step(self.tab.open, "", f"v=1&source=draw&density={self.shape}&n={self.n}")
            self.step(self.tab.type_number, "Seed", mark)
        card = self.tab.element("metric", ("Recommended", "One h"))
        shown, right = card.body, number(bwcore.select(values).h)
        if shown != f"h = {right}" or mark not in map(int, MARK.findall(self.tab.received)):
            self.errors.append(f"seat {self.seat} saw {shown} for data whose h is {right}")
        self.step(self.tab.open, ("spectrum", "objectives", "learn")[(self.seat // 3 + turn) % 3])

    def step(self, action, *arguments):
        start = time.monotonic()
        action(*arguments)
        self.waits.append(time.monotonic() - start)
        self.errors += self.tab.errors
        self.largest = max(self.largest, len(self.tab.received))
        self.leaks += [mark for mark in map(int, MARK.findall(self.tab.received)) if mark not in self.own]


def teach(url, server, visitors, rounds, deadline):
    """Everyone acts at the same moment. Before each round a third of them leave, and newcomers sit down."""
    seats, everyone, memory = [None] * visitors, [], []
    try:
        with ThreadPoolExecutor(visitors) as pool:
            for turn in range(1, rounds + 1):
                for seat, pupil in enumerate(seats):
                    if pupil is None or (seat // 2 + turn) % 3 == 0:
                        if pupil:
                            pupil.tab.close()
                        seats[seat] = Pupil(seat, url, deadline)
                        everyone.append(seats[seat])
                list(pool.map(Pupil.work, seats, [turn] * visitors))
                memory.append(megabytes(server))
                print(f"round {turn}: {memory[-1]:.0f} MB", file=sys.stderr)
    finally:
        for pupil in filter(None, seats):
            pupil.tab.close()
    return everyone, memory


def browse(url):
    """The outside addresses that a real browser asks for, on every page and lesson and in the take-away."""
    with sync_playwright() as playwright:
        visitor = Visitor(launch(playwright), url).open("/")
        visitor.click("Use this bandwidth").page.keyboard.press("Escape")
        links = visitor.page.get_by_test_id("stTopNavLink").locator("visible=true").all_inner_texts()
        for title in [*links[1:], "Learn"]:
            visitor.go_to(title.strip())
        for at, lesson in enumerate(LESSONS.values(), start=1):
            visitor.click(f"{at}. {lesson.title}")
        return visitor.outside_requests


def megabytes(process):
    return process.memory_info().rss / 1e6


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--visitors", type=int, default=30, choices=range(1, 61), metavar="1..60")
    # Departed sessions stay for two minutes, so memory rises for that long. Half the run must be longer.
    parser.add_argument("--rounds", type=int, default=60, choices=range(4, 101), metavar="4..100")
    parser.add_argument("--minutes", type=int, default=20, choices=range(1, 61), metavar="1..60")
    args = parser.parse_args()

    with (
        tempfile.TemporaryDirectory() as folder,
        serving([sys.executable, "-c", WATCHED], Path(folder)) as url,
    ):
        (server,) = psutil.Process().children()
        idle, start = megabytes(server), time.monotonic()
        everyone, memory = teach(url, server, args.visitors, args.rounds, start + 60 * args.minutes)
        minutes, cpu = (time.monotonic() - start) / 60, sum(server.cpu_times()[:2])
        from_browser = browse(url)
        log = next(Path(folder).glob("*.log")).read_text()

    asked = re.findall(r"ASKED (\S*)", log)
    assert asked, "The hook saw nothing, not even the server's own check that it is up."
    outside = [host for host in asked if host not in ("127.0.0.1", "::1", "localhost")] + from_browser
    errors = [error for pupil in everyone for error in pupil.errors] + re.findall("Traceback", log)
    leaks = [leak for pupil in everyone for leak in pupil.leaks]
    waits = [wait for pupil in everyone for wait in pupil.waits]
    quarters = [statistics.mean(part) for part in np.array_split(memory, 4)]
    growth = quarters[3] / quarters[2] - 1
    table = {
        "Visitors": f"{args.visitors} at once, {len(everyone)} in all",
        "Pages served": f"{len(waits):,} in {minutes:.1f} minutes",
        "Errors and wrong answers": len(errors),
        "Sightings of another's data": len(leaks),
        "Requests to outside hosts": len(outside),
        "Memory before the class": f"{idle:.0f} MB",
        "Memory in each quarter of the run": f"{', '.join(f'{mean:.0f}' for mean in quarters)} MB",
        "Server CPU time for a page": f"{cpu / len(waits):.2f} s",
        "Wait when all click at once": (
            f"median {np.median(waits):.1f} s, mean {np.mean(waits):.1f} s, longest {max(waits):.1f} s"
        ),
        "Largest page": f"{max(pupil.largest for pupil in everyone) / 1e6:.2f} MB",
    }
    print("| measure | result |\n| --- | --- |")
    print("\n".join(f"| {name} | {value} |" for name, value in table.items()))
    faults = [*errors, *leaks, *outside, *[f"memory still grew by {growth:.0%}"] * bool(growth > MOST_GROWTH)]
    for fault in dict.fromkeys(faults):
        print(f"FAULT: {fault}", file=sys.stderr)
    return int(bool(faults))


if __name__ == "__main__":
    try:
        sys.exit(main())
    except (TimeoutError, requests.Timeout):
        sys.exit("FAULT: the time limit is up. Raise --minutes, or use a quieter machine.")
