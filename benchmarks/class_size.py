"""Time and memory at ten times the usual class, on PostgreSQL: python -m benchmarks.class_size

One student's work should cost the same in any class, and work on a whole class ten times as much. Times are on the
clock, so the database's share counts. Memory is the peak that Python allocates.
"""

import sys

from benchmarks.growth import SLACK
from benchmarks.shipped import production
from benchmarks.timing import verdict

STUDENTS = (100, 1_000)


def measure(students: int) -> dict[str, tuple[int, float, float]]:
    with production() as site:
        jobs: dict[str, tuple[int, float, float]] = site.call("benchmarks.class_jobs.measure", students)
        return jobs


def main() -> int:
    usual, large = map(measure, STUDENTS)
    is_met = True
    for name, (size, milliseconds, kilobytes) in usual.items():
        job, slower, larger = (after / before for before, after in zip(usual[name], large[name], strict=True))
        keeps_pace = max(slower, larger) <= SLACK * job
        is_met &= keeps_pace
        print(
            f"{name:<34} for {size:>3} to {large[name][0]:>4}",
            f"{milliseconds:7.1f} to {large[name][1]:6.1f} ms ({slower:4.1f} times)",
            f"{kilobytes:7.0f} to {large[name][2]:5.0f} kB ({larger:4.1f} times)",
            verdict(keeps_pace),
        )
    return int(not is_met)


if __name__ == "__main__":
    sys.exit(main())
