"""A worker's memory over 10,000 submissions: python -m benchmarks.worker_memory

The worker of docker-compose.yml grades tables of 9 and 30 states, sent through the page, and sums them up for the
dashboard. It first solves and draws the whole bank, since the drawing engine then stays in memory.
"""

import asyncio
import sys
from typing import Any

import psutil

from benchmarks.crowd import TABLES, Answer, Browser, answers, connect, for_each
from benchmarks.deployment import wait_for
from benchmarks.shipped import Production, production
from benchmarks.timing import verdict

TARGET_MB = 200
STUDENTS, ROUNDS = 500, 10  # for each of the two tables

_UNSOLVED = "SELECT id FROM courses_revision EXCEPT SELECT revision_id FROM courses_workedsolution"


def megabytes(site: Production) -> dict[int, tuple[float, float]]:
    """By process id: what is resident, and the same with shared pages divided among those who share them."""
    worker = site.services["worker"]
    sizes = {each.pid: each.memory_full_info() for each in (psutil.Process(worker.pid), *worker.children())}
    return {pid: (size.rss / 1e6, size.pss / 1e6) for pid, size in sizes.items()}


def show(site: Production, count: int) -> None:
    sizes = megabytes(site).values()
    resident = " ".join(f"{rss:7.0f}" for rss, _ in sizes)
    print(f"{count:>11,} {resident} {sum(pss for _, pss in sizes):9.0f}", flush=True)


async def hand_in(site: Production, classes: dict[int, dict[str, Any]]) -> None:
    work = {states: answers(states, STUDENTS * ROUNDS) for states in classes}
    async with connect(site) as http:
        browsers = {
            states: [Browser(http, account, seeded["exercise"]) for account in seeded["students"]]
            for states, seeded in classes.items()
        }
        await for_each((browser for group in browsers.values() for browser in group), Browser.open)
        sent = 0
        for number in range(ROUNDS):
            batch: list[tuple[Browser, Answer]] = []
            for states, group in browsers.items():
                batch += zip(group, work[states][number * STUDENTS :], strict=False)
            await for_each(batch, lambda pair: pair[0].submit(pair[1]))
            sent += len(batch)
            wait_for(
                lambda: not site.query("SELECT 1 FROM courses_submission WHERE status = 'waiting'"), "grading"
            )
            show(site, sent)
    assert site.query("SELECT count(*) FROM courses_result") == [(sent,)]


def main() -> int:
    with production() as site:
        classes = {
            states: site.call("benchmarks.homework.set_homework", STUDENTS, *TABLES[states])
            for states in TABLES
        }
        site.start()
        print("Submissions  Parent and children    In all   (MB)")
        site.call("benchmarks.homework.add_the_bank")
        wait_for(lambda: not site.query(_UNSOLVED), "the worked solutions")
        show(site, 0)
        first = megabytes(site)
        asyncio.run(hand_in(site, classes))
        last = megabytes(site)
    print(f"Processes replaced on the way: {len(last.keys() - first.keys())}")
    is_met = max(rss for rss, _ in last.values()) < TARGET_MB
    print(f"Each process under {TARGET_MB} MB:", verdict(is_met))
    return int(not is_met)


if __name__ == "__main__":
    sys.exit(main())
