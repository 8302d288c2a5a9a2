"""What five students with costly grammars do to the others' wait: python -m benchmarks.fair_share

A class submits as on deadline night, first alone and then beside the five. Each of those sends grammars as fast as
the site takes them, and practises all the while. Some of their grammars are refused as too large, some stay just
within the limit, and some take seconds to grade. The load is made on the same cores.
"""

import argparse
import asyncio
import sys
import time
from collections import Counter
from collections.abc import Awaitable, Callable, Iterator
from http import HTTPStatus
from itertools import count
from random import Random
from statistics import median, quantiles
from typing import Any
from urllib.parse import urlencode

import aiohttp

from benchmarks.costly_grammars import a_from_the_end, tangled
from benchmarks.crowd import TABLES, Answer, Browser, answers, connect
from benchmarks.deadline_night import take_part
from benchmarks.shipped import Embedded, Production, Site, embedded, production
from benchmarks.timing import verdict

SLOW_STUDENTS = 5
WITH_ALL_SORTS = 3  # the rest send only the first sort, or their practice would never get past their backlog
TARGET_RATIO = 3
MODEL = "S -> a S b | ε"
HONEST = ("S -> a S b | ε", "S -> a S b | a b", "S -> T | ε\nT -> a T b | a b")
GRAMMAR_EVERY = 5  # of the others, one in this many answers the exercise that the five do

COSTLY_ANSWERS = (a_from_the_end(14), tangled(240, 2), a_from_the_end(9), tangled(40, 6))
COSTLY_QUESTIONS = (a_from_the_end(14), a_from_the_end(8), tangled(40, 6))


def written(grammar: str) -> Answer:
    return Answer(grammar, urlencode({"part0": grammar}))


class Scene:
    def __init__(self, http: aiohttp.ClientSession, seeded: dict[str, Any], others: int) -> None:
        self._http, self._seeded = http, seeded
        self._accounts: Iterator[dict[str, Any]] = iter(seeded["students"])
        self._tables = iter(answers(9, others))
        self.taken: Counter[str] = Counter()  # the five's requests that were not refused

    async def others_submit(self, students: int, seconds: float) -> list[float]:
        """Each one's wait. They arrive at the same moments whenever this is called."""
        random, visits = Random(0), []
        for number in range(students):
            exercise, answer = self._seeded["exercise"], next(self._tables)
            if number % GRAMMAR_EVERY == 0:
                exercise, answer = self._seeded["grammar_exercise"], written(random.choice(HONEST))
            browser = Browser(self._http, next(self._accounts), exercise)
            visits.append(take_part(browser, answer, random.uniform(0, seconds)))
        return await asyncio.gather(*visits)

    async def slow_student(self, first: int) -> None:
        """Works until cancelled."""
        browser = Browser(self._http, next(self._accounts), self._seeded["grammar_exercise"])
        await browser.open()
        costly = COSTLY_ANSWERS if first < WITH_ALL_SORTS else COSTLY_ANSWERS[:1]

        async def submit(number: int) -> bool:
            reply = await browser.submit(written(costly[number % len(costly)]))
            return reply.is_waiting

        async def practise(number: int) -> bool:
            await browser.practise(self._seeded["course"], COSTLY_QUESTIONS[number % len(COSTLY_QUESTIONS)])
            return True

        await asyncio.gather(
            self._insist("submissions", submit, first), self._insist("practice questions", practise, first)
        )

    async def _insist(self, what: str, send: Callable[[int], Awaitable[bool]], first: int) -> None:
        """A request that is refused is followed by another a second later."""
        for number in count(first):
            try:
                is_taken = await send(number)
            except aiohttp.ClientResponseError as error:
                if error.status != HTTPStatus.TOO_MANY_REQUESTS:
                    raise
                is_taken = False
            self.taken[what] += is_taken
            await asyncio.sleep(0.1 if is_taken else 1)


async def measure(site: Site, seeded: dict[str, Any], students: int, seconds: float) -> bool:
    async with connect(site) as http:
        scene = Scene(http, seeded, 3 * students)
        await scene.others_submit(students // 5, seconds / 5)  # or the quiet figure would hold each start-up
        quiet = percentile("Quiet", await scene.others_submit(students, seconds))
        began = time.monotonic()
        async with asyncio.TaskGroup() as running:
            slow = [running.create_task(scene.slow_student(number)) for number in range(SLOW_STUDENTS)]
            busy = percentile("Beside the five", await scene.others_submit(students, seconds))
            for task in slow:
                task.cancel()
    sent = ", ".join(f"{number} {what}" for what, number in scene.taken.items())
    print(f"In {time.monotonic() - began:.0f} s the site took from the five: {sent}")
    is_met = busy <= TARGET_RATIO * quiet
    print(f"{busy / quiet:.1f} times the quiet 95th percentile; at most {TARGET_RATIO}:", verdict(is_met))
    return is_met


def percentile(title: str, waits: list[float]) -> float:
    """Prints the waits' figures, and returns the 95th percentile."""
    high = quantiles(waits, n=20)[-1]
    print(f"{title}: median {median(waits):.2f} s, 95th percentile {high:.2f} s, longest {max(waits):.2f} s")
    return high


def compare(site: Production | Embedded, students: int, seconds: float) -> bool:
    seeded = site.call("benchmarks.homework.set_homework", 3 * students + SLOW_STUDENTS, *TABLES[9])
    seeded["grammar_exercise"] = site.call(
        "benchmarks.homework.add_grammar_exercise", seeded["exercise"], MODEL
    )
    site.start()
    return asyncio.run(measure(site, seeded, students, seconds))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--students", type=int, default=300, help="the others, in each half")
    parser.add_argument("--seconds", type=float, default=60, help="of each half")
    parser.add_argument("--embedded", action="store_true", help="parsegrade serve, on SQLite")
    options = parser.parse_args()
    with embedded() if options.embedded else production() as site:
        return int(not compare(site, options.students, options.seconds))


if __name__ == "__main__":
    sys.exit(main())
