"""Time Park and Marron's whole table (4,000 samples), from typing the command to the printed table.

    python benchmarks/park_marron.py [--workers 2] [--runs 3]

Run it on a quiet machine. CPU seconds well below workers × wall seconds mean that it was not.
"""

import argparse
import os
import platform
import statistics
import subprocess
import sys
import time

TARGET_SECONDS = 30


def timed(workers: int) -> tuple[float, float]:
    command = [
        sys.executable,
        "-m",
        "bwcore",
        "simulate",
        "--paper",
        "park-marron",
        "--workers",
        str(workers),
    ]
    before, start = os.times(), time.perf_counter()
    subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
    wall, after = time.perf_counter() - start, os.times()
    return wall, after.children_user + after.children_system - before.children_user - before.children_system


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--workers", type=int, default=2)
    parser.add_argument("--runs", type=int, default=3)
    args = parser.parse_args()
    print(f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}")
    walls = []
    for run in range(1, args.runs + 1):
        wall, cpu = timed(args.workers)
        walls.append(wall)
        print(f"run {run}: {wall:.1f} s wall, {cpu:.1f} s CPU", flush=True)
    print(f"median {statistics.median(walls):.1f} s on {args.workers} workers (aim: {TARGET_SECONDS} s)")


if __name__ == "__main__":
    main()
