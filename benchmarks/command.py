"""Times `childmort estimate` on 1, 1,000 and 10,000 areas. Not for Windows. Exits with 1 if a target is missed."""

import resource
import statistics
import subprocess
import sys
import tempfile
import timeit
from pathlib import Path

from _districts import districts_csv
from _server import ROOT


def seconds(path: Path) -> float:
    """The median of five whole runs, from start-up to the last row in a file."""
    command = [sys.executable, ROOT / "manage.py", "estimate", path, "--date=2020.5", "--output", f"{path}.out.csv"]
    runs = timeit.repeat(lambda: subprocess.run(command, check=True, capture_output=True), number=1, repeat=5)
    return statistics.median(runs)


def main() -> bool:
    times = []
    with tempfile.TemporaryDirectory() as folder:
        for areas in (1, 1_000, 10_000):
            path = Path(folder, f"{areas}.csv")
            path.write_text(districts_csv(areas))
            times.append(seconds(path))
            print(f"{areas:6} areas: {times[-1]:.2f} s")
    peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6
    first, second = times[1] / times[0], times[2] / times[1]
    print(f"1,000 over 1: {first:.1f} (at most 4); 10,000 over 1,000: {second:.1f} (at most 12)")
    print(f"peak memory: {peak:.0f} MB (under 1,000)")
    return first <= 4 and second <= 12 and peak < 1000


if __name__ == "__main__":
    sys.exit(not main())
