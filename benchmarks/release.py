"""Today's times as ratios to those of release 1.0.0, on that release's own benchmarks. It needs the git history."""

import importlib
import io
import os
import subprocess
import sys
import tarfile
import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from types import ModuleType

os.environ["OPENBLAS_NUM_THREADS"] = "1"

import numpy as np

import mrtss
from formula import LENGTHS, tasks
from measure import Work, best_times, repeated_times, show
from mrtss.formula import prepare
from mrtss.formula.correction import correction_of

RELEASE = "55dbf12"
SECONDS_PER_BATCH = 0.02


def released(folder: str) -> ModuleType:
    """The release's package, under another name so that both can take turns in one process."""
    command = ["git", "archive", "--prefix=released/", f"{RELEASE}:py/mrtss"]
    archive = subprocess.run(command, cwd=Path(__file__).parents[1], capture_output=True, check=True).stdout
    with tarfile.open(fileobj=io.BytesIO(archive)) as files:
        files.extractall(folder)
    sys.path.insert(0, folder)
    return importlib.import_module("released")


def cases(package: ModuleType) -> Iterator[tuple[str, Work]]:
    heartsteps, size = package.HEARTSTEPS, importlib.import_module(".model.questions", package.__name__).Question
    yield (
        "one answer for HeartSteps",
        partial(package.run, package.to_request(heartsteps, size("participants", power=0.8))),
    )
    axes = {
        "effect": np.linspace(0.05, 0.2, 20).tolist(),
        "availability": np.linspace(0.3, 0.95, 20).tolist(),
        "dropout": np.linspace(0, 0.5, 20).tolist(),
        "days": list(range(20, 100, 4)),
    }
    for pair in (("effect", "availability"), ("days", "availability"), ("days", "dropout")):
        yield f"a grid of {' by '.join(pair)}", partial(package.sensitivity, heartsteps, {a: axes[a] for a in pair})
    for days, per_day in LENGTHS:
        for name, work in tasks(days, per_day, package).items():
            yield f"{name}, {days * per_day:,} times", work
    common = {"days": 42, "decisions_per_day": 5, "availability": 0.7}
    options = package.OptionsDesign(**common, options=[package.Option(name, 0.25, 0.1) for name in "ABC"])
    for name, design, errors in (
        ("normal errors", heartsteps, package.Errors()),
        ("AR(1) errors", heartsteps, package.Errors("ar", 0.5)),
        ("three options", options, package.Errors()),
        (
            "a binary outcome",
            package.BinaryDesign(**common, randomization=0.4, baseline=0.3, effect=1.1),
            package.Errors(),
        ),
    ):
        asked = {"participants": 32, "replications": 2000, "seed": 1, "truth": package.Truth(errors=errors)}
        yield f"simulation, {name}", partial(package.simulated_power, design, **asked)


def without_correction(work: Work) -> None:
    """The release has no corrected formula, so this is the like-for-like time."""
    prepare.correction_of = lambda information: "it is left out"  # type: ignore[attr-defined]
    try:
        work()
    finally:
        prepare.correction_of = correction_of  # type: ignore[attr-defined]


def main(wanted: list[str]) -> None:
    print("Time as a ratio to release 1.0.0: in full, and without the corrected formula")
    with tempfile.TemporaryDirectory() as folder:
        for (name, now), (_, before) in zip(cases(mrtss), cases(released(folder)), strict=True):
            if wanted and not any(part in name for part in wanted):
                continue
            once = max(best_times(now, before, rounds=1))
            count, rounds = max(1, round(SECONDS_PER_BATCH / once)), 1 if once > 5 else 5 if once > 0.3 else 25
            full, plain, old = repeated_times(
                [now, partial(without_correction, now), before], [count] * 3, rounds=rounds
            )
            show(f"  {name}", f"{full / old:.2f}  {plain / old:.2f}  ({1000 * full:.2f} ms)")


if __name__ == "__main__":
    main(sys.argv[1:])
