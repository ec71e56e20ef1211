"""The wait and the disk space of the usual jobs, beside those of a release, in one run.

    python -m benchmarks.wait [make drawn size] [--release e31c187] [--drawn STUDY] [--repeats 3]

The two take turns, and the median counts. The release is taken from git.
"""

import argparse
import io
import shutil
import statistics
import subprocess
import sys
import tarfile
from collections import defaultdict
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.fabricated import Habits, fabricated
from benchmarks.measure import ROOT, hardware, measure
from fea.cli.terminal import print_lines
from fea.output.table import Table

DRAWN = """format = 1
machine = "{machine}"
bucket = {{ step = "bucket.step", steel = "S355" }}

[[cases]]
dig = "breakout"
pose = [10, -80, -35]
rows = [{{ name = "breakout" }}, {{ name = "corner", teeth = "corner" }}]
"""


def checked_out(commit: str, folder: Path) -> Path:
    archive = subprocess.run(["git", "archive", commit], cwd=ROOT, capture_output=True, check=True)
    with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
        files.extractall(folder, filter="data")
    subprocess.run([sys.executable, "-m", "compileall", "-q", folder / "fea"], check=True)
    return folder


def drawn_study(folder: Path, machine: Path) -> Path:
    (folder / "bucket.step").write_bytes(fabricated(Habits()))
    (folder / "drawn.toml").write_text(DRAWN.format(machine=machine.as_posix()))
    return folder / "drawn.toml"


def figures(work: str, tree: Path, out: Path, drawn: Path) -> dict[str, float]:
    def seconds(*arguments: object) -> float:
        command = sys.executable, "-m", "fea", *arguments, "--out", out
        return measure(command, tree, {"PYTHONPATH": str(tree)}).seconds

    shutil.rmtree(out, ignore_errors=True)
    if work == "drawn":
        return {"drawn bucket, s": seconds("run", drawn)}
    if work == "size":
        by_yield = ["--set", "criteria=false"] * (tree == ROOT)
        return {"size, s": seconds("size", "cases/design.toml", *by_yield)}
    first = seconds("run", "cases/hard-clay.toml")
    stored = sum(file.stat().st_size for file in out.rglob("*") if file.is_file()) / 1e6
    again = seconds("run", "cases/hard-clay.toml", "--set", "impact_factor=1.2")
    return {"make, s": first, "its results, MB": stored, "again with other loads, s": again}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("work", nargs="*", default=["make", "drawn", "size"])
    parser.add_argument("--release", default="e31c187")
    parser.add_argument("--drawn", type=Path, help="a study of your own drawing")
    parser.add_argument("--repeats", type=int, default=3, help="of make; the rest run once")
    given, found = parser.parse_args(), defaultdict(lambda: ([], []))
    with TemporaryDirectory() as name:
        scratch = Path(name)
        release = checked_out(given.release, scratch / "release")
        drawn = given.drawn or drawn_study(scratch, release / "cases/machines/20-tonne.toml")
        for work in given.work:
            for _ in range(given.repeats if work == "make" else 1):
                for side, tree in enumerate((release, ROOT)):
                    measured = figures(work, tree, scratch / "out", drawn.resolve())
                    print(tree.name, measured, file=sys.stderr, flush=True)
                    for what, value in measured.items():
                        found[what][side].append(value)
    medians = {what: list(map(statistics.median, sides)) for what, sides in found.items()}
    rows = [[what, f"{a:.1f}", f"{b:.1f}", f"{b / a:.2f}"] for what, (a, b) in medians.items()]
    print_lines([Table(["Work", given.release, "Now", "Ratio"], rows, hardware())])


if __name__ == "__main__":
    main()
