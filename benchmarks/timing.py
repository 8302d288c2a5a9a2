"""Times several pieces of work in turn, so that a change in the machine's load touches them all alike."""

import gc
import resource
import time
from collections.abc import Callable, Mapping
from statistics import median


def cpu_seconds() -> float:
    """Of this process, and of the children that it has waited for."""
    children = resource.getrusage(resource.RUSAGE_CHILDREN)
    return time.process_time() + children.ru_utime + children.ru_stime


def median_milliseconds(works: Mapping[str, Callable[[], object]], repeats: int) -> dict[str, float]:
    """CPU time, after one run that does not count. The garbage collector runs, but none pays for another's."""
    times: dict[str, list[float]] = {name: [] for name in works}
    for _ in range(repeats + 1):
        for name, work in works.items():
            gc.collect()
            start = cpu_seconds()
            work()
            times[name].append(1000 * (cpu_seconds() - start))
    return {name: median(measured[1:]) for name, measured in times.items()}


def verdict(is_met: bool) -> str:
    return "met" if is_met else "MISSED"
