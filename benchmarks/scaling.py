"""How the time and memory of `bucket-fea run` grow with the mesh: one case, study file to report.

python -m benchmarks.scaling [SIZE ...] [--study FILE] [--case NAME]
"""

import argparse
import json
import sys
import tempfile
from pathlib import Path

from benchmarks.measure import STUDY, hardware, measure
from fea.cli.terminal import print_lines
from fea.output.table import Table

SIZES = ("44", "31", "22", "16")
STAGES = ("mesh", "assemble", "solve", "stress", "output")


def row(size: str, study: Path, name: str) -> list[str]:
    with tempfile.TemporaryDirectory() as folder:
        command = sys.executable, "-m", "fea", "run", study.resolve(), f"--case={name}", "--out=."
        cost = measure([*command, f"--mesh={size}"], Path(folder))
        summary = json.loads(Path(folder, "summary.json").read_text())
    mesh, (case,) = summary["mesh"], summary["cases"]
    return [
        *(size, f"{mesh['elements']:,}", f"{mesh['dofs']:,}", summary["solver"]["backend"]),
        *(f"{summary['timings_s'][stage]:.1f}" for stage in STAGES),
        *(f"{cost.seconds:.0f}", f"{cost.gigabytes:.1f}"),
        *(f"{case[key]:.0f}" for key in ("design_stress_MPa", "peak_von_mises_MPa")),
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sizes", nargs="*", default=SIZES)
    parser.add_argument("--study", type=Path, default=STUDY)
    parser.add_argument("--case", default="c1-254")
    given, rows = parser.parse_args(), []
    for size in given.sizes:
        try:
            rows.append(row(size, given.study, given.case))
            print(*rows[-1], sep="  ", file=sys.stderr, flush=True)
        except RuntimeError as error:
            print(f"{size} mm: {error}")
    seconds = [f"{stage}\ns" for stage in (*STAGES, "all")]
    headers = ["size\nmm", "elements", "unknowns", "solver", *seconds, "memory\nGB"]
    print_lines([Table([*headers, "design\nMPa", "raw peak\nMPa"], rows, hardware())])


if __name__ == "__main__":
    main()
