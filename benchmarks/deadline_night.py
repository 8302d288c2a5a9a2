"""1,000 signed-in students each submit within 60 s and wait for the result: python -m benchmarks.deadline_night

Each arrives at a random moment, opens the exercise, saves a draft, submits, and asks for the result when the page
would. The wait runs from sending the answer to having the result's HTML. The load is made on the same cores.
"""

import argparse
import asyncio
import sys
import time
from random import Random
from statistics import median, quantiles
from typing import Any

from benchmarks.crowd import TABLES, Answer, Browser, answers, connect
from benchmarks.shipped import Embedded, Production, Site, embedded, production
from benchmarks.timing import verdict

TARGET_SECONDS, TARGET_SHARE = 1, 0.95
TYPING_SECONDS = 1  # between opening the page and the draft, and again before submitting
PATIENCE_SECONDS = 120

_BYTES_OF_WORK = """SELECT sum(pg_total_relation_size('courses_' || name))::float
FROM unnest(ARRAY['draft', 'submission', 'result', 'grade']) AS name"""


async def take_part(browser: Browser, answer: Answer, arrival: float) -> float:
    await asyncio.sleep(arrival)
    await browser.open()
    await asyncio.sleep(TYPING_SECONDS)
    await browser.save_draft(answer)
    await asyncio.sleep(TYPING_SECONDS)
    began = time.perf_counter()
    reply = await browser.submit(answer)
    async with asyncio.timeout(PATIENCE_SECONDS):
        shown = await browser.wait_for_result(reply)
    if 'class="score' not in shown.text:
        raise RuntimeError(f"No score is shown: {shown.text.strip()[:200]}")
    return time.perf_counter() - began


async def crowd_in(site: Site, seeded: dict[str, Any], work: list[Answer], seconds: float) -> list[Any]:
    """Each student's wait, or what went wrong."""
    random = Random(0)
    async with connect(site) as http:
        visits = [
            take_part(Browser(http, account, seeded["exercise"]), answer, random.uniform(0, seconds))
            for account, answer in zip(seeded["students"], work, strict=True)
        ]
        return await asyncio.gather(*visits, return_exceptions=True)


def night(site: Production | Embedded, students: int, seconds: float, states: int) -> bool:
    seeded = site.call("benchmarks.homework.set_homework", students, *TABLES[states])
    work = answers(states, students)
    site.start()
    before = site.cpu_seconds() if isinstance(site, Production) else {}
    ends = asyncio.run(crowd_in(site, seeded, work, seconds))
    waits, errors = (
        [end for end in ends if isinstance(end, float)],
        [end for end in ends if not isinstance(end, float)],
    )
    tally = site.call("benchmarks.homework.tally", seeded["exercise"])
    lost = students - min(tally["results"], tally["grades"])
    share = sum(wait <= TARGET_SECONDS for wait in waits) / students
    print(
        f"{students:,} students in {seconds:g} s, a table of {states} states: {len(errors)} errors, {lost} lost"
    )
    for error in errors[:5]:
        print(f"  {error!r}")
    if len(waits) > 1:
        figures = (median(waits), quantiles(waits, n=20)[-1], max(waits))
        print("Wait: median {:.2f} s, 95th percentile {:.2f} s, longest {:.2f} s".format(*figures))
    if isinstance(site, Production):
        used = {name: 1000 * (now - before[name]) / students for name, now in site.cpu_seconds().items()}
        print("CPU ms for each student:", ", ".join(f"{name} {ms:.1f}" for name, ms in used.items()))
        [(size,)] = site.query(_BYTES_OF_WORK)
        print(f"Stored for each student: {size / students / 1000:.1f} kB")
    is_met = not errors and not lost and tally["submissions"] == students and share >= TARGET_SHARE
    print(f"Within {TARGET_SECONDS} s: {share:.1%}", verdict(is_met))
    return is_met


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--students", type=int, default=1_000)
    parser.add_argument("--seconds", type=float, default=60)
    parser.add_argument("--states", type=int, default=9, choices=TABLES)
    parser.add_argument("--embedded", action="store_true", help="parsegrade serve, on SQLite")
    options = parser.parse_args()
    with embedded() if options.embedded else production() as site:
        return int(not night(site, options.students, options.seconds, options.states))


if __name__ == "__main__":
    sys.exit(main())
