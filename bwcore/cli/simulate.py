"""`bwcore simulate`: run a study of your own, or a paper's."""

from __future__ import annotations

import argparse
import sys
import tempfile
import time
import warnings
from pathlib import Path
from typing import TYPE_CHECKING

from bwcore.cli.command import INTERRUPTED, Subparsers
from bwcore.cli.console import printable
from bwcore.common.phrases import counted
from bwcore.common.resources import VERSION
from bwcore.errors import DataError

if TYPE_CHECKING:
    from bwcore.study import Results, Study
    from bwcore.study.runner import Progress

_DESIGN = {"densities": "--density", "sizes": "--n", "selectors": "--method"}
_SETTINGS = {**_DESIGN, "replications": "--replications", "seed": "--seed"}


def add_parser(subparsers: Subparsers) -> None:
    parser = subparsers.add_parser(
        "simulate",
        help="compare selectors over many samples, or rerun a paper",
        description="Compare selectors over many samples from known densities, or rerun a paper's study.",
        epilog="Example: bwcore simulate --density claw --n 100 400 --method cv sj dpi:stages=5",
    )
    study = parser.add_argument_group("the study")
    for name, metavar, kind, text in (
        (
            "densities",
            "NAME",
            str,
            "a known density, or mixture:weight:mean:sd,... (default: normal bimodal claw)",
        ),
        ("sizes", "N", int, "sample sizes (default: 100 400 1600)"),
        (
            "selectors",
            "NAME",
            str,
            "selectors, as name or name:option=value, or adaptive (default: auto silverman cv bcv sj csm)",
        ),
    ):
        study.add_argument(
            _DESIGN[name], dest=name, metavar=metavar, type=kind, help=text, nargs="+", action="extend"
        )
    study.add_argument(
        "--paper", metavar="NAME", help="rerun a paper's study and print its figures beside ours"
    )
    study.add_argument(
        "--replications",
        type=int,
        metavar="R",
        help="samples for each density and size (default: 100, or the paper's)",
    )
    study.add_argument("--seed", type=int, help="(default: 0)")
    study.add_argument(
        "--list", action="store_true", help="name the densities, selectors and papers, and stop"
    )
    running = parser.add_argument_group("running it")
    running.add_argument(
        "--output",
        type=Path,
        metavar="FILE",
        help="keep every result in this CSV; the same command resumes from it",
    )
    running.add_argument(
        "--resume",
        type=Path,
        metavar="FILE",
        help="finish and show a saved study, with the settings that it holds",
    )
    running.add_argument("--workers", type=int, metavar="W", help="processes (default: one for each core)")
    running.add_argument("--scheduler", metavar="ADDRESS", help="run on the Dask cluster with this scheduler")


def run(args: argparse.Namespace) -> int:
    from bwcore.study import report, simulate
    from bwcore.study.corrections import CorrectionWarning, about_corrections
    from bwcore.study.papers import paper_of
    from bwcore.study.papers.agreement import agreement
    from bwcore.study.workers import WorkersFailed

    if args.list:
        _list_names()
        return 0
    output = args.resume or args.output
    saved = _saved(args) if args.resume else None
    if saved is not None and saved.complete:
        results = saved
    else:
        study = _study(args) if saved is None else saved.study
        _forecast(study, args, output)
        meter = _Meter()
        try:
            with warnings.catch_warnings(action="ignore", category=CorrectionWarning):  # It is said below.
                results = simulate(
                    study, workers=args.workers, scheduler=args.scheduler, output=output, progress=meter.show
                )
        except KeyboardInterrupt:
            meter.close()
            advice = (
                "Run the same command to go on." if output else "With --output FILE, a run can be resumed."
            )
            print(f"Interrupted. {advice}", file=sys.stderr)
            return INTERRUPTED
        except WorkersFailed as error:
            raise DataError(f"{error}{_rescue(error.results, output)}") from error
        finally:
            meter.close()
    if others := sorted({one.version for one in results} - {VERSION}):
        print(f"Some results were computed by bwcore {printable(', '.join(others))}.", file=sys.stderr)
    tables, paper = report(results), paper_of(results.study)
    if paper:
        print(agreement(paper, results, tables), end="\n\n")
    print("\n\n".join(table.markdown() for table in tables))
    if caution := about_corrections(results):
        print(f"\n{caution}")
    return 0


def _rescue(results: Results | None, output: Path | None) -> str:
    """Say where the finished samples are. If no file was asked for, write one."""
    from bwcore.study import to_csv

    if not results:
        return ""
    kept = f" The {len(results):,} of {results.study.samples:,} samples that finished are in"
    if output:
        return f"{kept} {output}. Run the same command to go on."
    with tempfile.NamedTemporaryFile("wb", prefix="bwcore-study-", suffix=".csv", delete=False) as file:
        file.write(to_csv(results))
    return f"{kept} {file.name}. Give that file to --resume to go on."


def _forecast(study: Study, args: argparse.Namespace, output: Path | None) -> None:
    from bwcore.study.duration import expected_seconds
    from bwcore.study.runner import about, check
    from bwcore.study.workers import core_count

    if study.paper and args.scheduler is None:
        check(study)
        workers = max(min(args.workers or core_count(), core_count()), 1)
        seconds = expected_seconds(study.paper, study.samples, workers)
        text = f"{study.samples:,} samples take {about(seconds, 5)}"
        saved = ", less those that are saved" if output and output.exists() else ""
        print(f"{text} on {counted(workers, 'core')}{saved}.", file=sys.stderr, flush=True)


def _saved(args: argparse.Namespace) -> Results:
    from bwcore.study import load

    _refuse_beside(
        "--resume",
        args,
        {**_SETTINGS, "paper": "--paper", "output": "--output"},
        "the file holds the settings",
    )
    return load(args.resume)


def _study(args: argparse.Namespace) -> Study:
    from bwcore.study import Study
    from bwcore.study.papers import paper_named

    given = {name: getattr(args, name) for name in _SETTINGS if getattr(args, name) is not None}
    if args.paper is None:
        return Study(**given)
    _refuse_beside("--paper", args, _DESIGN, "a paper has its own")
    return paper_named(args.paper).study(**given)


def _refuse_beside(flag: str, args: argparse.Namespace, others: dict[str, str], reason: str) -> None:
    if clashes := [other for name, other in others.items() if getattr(args, name) is not None]:
        raise DataError(f"{flag} cannot be combined with {' or '.join(clashes)}: {reason}.")


def _list_names() -> None:
    from bwcore.densities import DENSITIES
    from bwcore.selectors.registry import SELECTORS
    from bwcore.study import PAPERS
    from bwcore.study.settings import ADAPTIVE

    groups = {
        "Densities": {key: f"{d.label}: {d.source}" for key, d in DENSITIES.items()},
        "Selectors": {
            key: s.label + f" (options: {', '.join(s.options)})" * bool(s.options)
            for key, s in SELECTORS.items()
        }
        | {ADAPTIVE: "The adaptive curve, which has an error but no single h"},
        "Papers": {key: paper.title for key, paper in PAPERS.items()},
    }
    for title, names in groups.items():
        print(title, *(f"  {key:26}{text}" for key, text in names.items()), sep="\n")


class _Meter:
    """Progress on standard error: one live line on a terminal, and a line now and then in a log."""

    def __init__(self) -> None:
        self._live = sys.stderr.isatty()
        self._shown = time.monotonic()
        self._width = 0

    def show(self, progress: Progress) -> None:
        if time.monotonic() - self._shown < (0.25 if self._live else 30):
            return
        self._shown = time.monotonic()
        if self._live:
            self._width = max(self._width, len(str(progress)))
            print("\r" + str(progress).ljust(self._width), end="", file=sys.stderr, flush=True)
        else:
            print(progress, file=sys.stderr, flush=True)

    def close(self) -> None:
        if self._width:
            print("\r" + " " * (self._width + 2) + "\r", end="", file=sys.stderr, flush=True)
            self._width = 0
