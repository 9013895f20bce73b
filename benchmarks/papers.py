"""Rerun the papers at full size, and put what the command prints into docs/validation/papers.md.

    python benchmarks/papers.py FOLDER [NAME ...]

FOLDER keeps the results, so an interrupted run resumes. Empty it after a selector has changed.
"""

import argparse
import subprocess
import sys
from pathlib import Path

from bwcore.study import PAPERS

PAGE = Path(__file__).parents[1] / "docs" / "validation" / "papers.md"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folder", type=Path)
    parser.add_argument("names", nargs="*", default=list(PAPERS))
    args = parser.parse_args()
    args.folder.mkdir(parents=True, exist_ok=True)
    for name in args.names:
        command = ["bwcore", "simulate", "--paper", name, "--output", str(args.folder / f"{name}.csv")]
        print(*command, flush=True)
        python = [sys.executable, "-X", "utf8", "-m"]
        tables = subprocess.check_output([*python, *command], encoding="utf-8")
        tables = tables[tables.index("### ") :]  # The page has its own account of the outcome.
        before, rest = PAGE.read_text("utf-8").split(start := f"<!-- {name} -->\n")
        PAGE.write_text(f"{before}{start}\n{tables}\n{rest[rest.index('<!-- end -->') :]}", "utf-8")


if __name__ == "__main__":
    main()
