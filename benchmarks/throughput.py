"""Submissions accepted and graded each second, beside the floor: python -m benchmarks.throughput

Both run the commands of docker-compose.yml on one PostgreSQL and one Redis, and take turns. A round lasts from the
first request to the last result, and begins only when the overview's sums of the one before are done. The floor's
round trip is also set against grading a 30-state table with three slips.
"""

import argparse
import asyncio
import sys
import time
from collections.abc import Awaitable, Callable
from dataclasses import dataclass, field
from statistics import median

import aiohttp
import psycopg

from benchmarks.crowd import TABLES, Answer, Browser, answers, connect, for_each
from benchmarks.deployment import wait_for
from benchmarks.shipped import Production, production
from benchmarks.table_grading import three_slips
from benchmarks.timing import verdict

TARGET = 60  # a second
WARM_UP = 100  # submissions
PATIENCE_SECONDS = 300

_ROWS_DONE = "SELECT count(done_at), extract(epoch FROM max(done_at))::float FROM floor_row"
_RESULTS = "SELECT count(*), extract(epoch FROM max(graded_at))::float FROM courses_result"
_IS_SUMMED_UP = """
    SELECT NOT bool_or(is_due) AND max(noticed_result) = (SELECT max(id) FROM courses_result) FROM courses_summary
"""


@dataclass
class Route:
    site: Production
    send: Callable[[int, Answer], Awaitable[object]]  # as the student with this index
    progress: str  # a query for how many are done, and when the last was
    rates: list[float] = field(default_factory=list)
    cpu: dict[str, float] = field(default_factory=dict)  # seconds

    async def run(self, batch: list[Answer]) -> float:
        """Returns submissions a second."""
        with psycopg.connect(self.site.database_url, autocommit=True) as database:
            expected = database.execute(self.progress).fetchall()[0][0] + len(batch)
            began = time.time()
            await for_each(enumerate(batch), lambda pair: self.send(*pair))
            while (found := database.execute(self.progress).fetchall()[0])[0] < expected:
                if time.time() > began + PATIENCE_SECONDS:
                    raise TimeoutError(
                        f"{expected - found[0]} submissions have no result.\n{self.site.logs()}"
                    )
                await asyncio.sleep(0.2)
        return len(batch) / float(found[1] - began)

    async def measure(self, batch: list[Answer]) -> None:
        before = self._cpu_seconds()
        self.rates.append(await self.run(batch))
        for name, seconds in self._cpu_seconds().items():
            self.cpu[name] = self.cpu.get(name, 0) + seconds - before[name]

    def _cpu_seconds(self) -> dict[str, float]:
        return self.site.cpu_seconds() | {"load": time.process_time()}


def wait_until_idle(site: Production) -> None:
    wait_for(lambda: site.query(_IS_SUMMED_UP)[0][0], "the overview's sums")


async def store(http: aiohttp.ClientSession, answer: Answer) -> int:
    async with http.post("/store/", data=answer.cells) as response:
        return int(await response.text())


async def compare(site: Production, floor: Production, students: int, rounds: int, states: int) -> bool:
    by_page, by_api = (
        site.call("benchmarks.homework.set_homework", students, *TABLES[states], has_tokens)
        for has_tokens in (False, True)
    )
    site.start()
    floor.start(["web", "worker"])
    work = answers(states, students * rounds + WARM_UP)
    async with connect(site) as http, connect(floor) as bare:
        browsers, scripts = (
            [Browser(http, account, seeded["exercise"]) for account in seeded["students"]]
            for seeded in (by_page, by_api)
        )
        await for_each(browsers, Browser.open)
        routes = {
            "floor": Route(floor, lambda _, answer: store(bare, answer), _ROWS_DONE),
            "page": Route(site, lambda index, answer: browsers[index].submit(answer), _RESULTS),
            "API": Route(site, lambda index, answer: scripts[index].submit_by_api(answer), _RESULTS),
        }
        for route in routes.values():
            await route.run(work[-WARM_UP:][:students])
        for number in range(rounds):
            for route in routes.values():
                wait_until_idle(site)
                await route.measure(work[number * students :][:students])
        wait_until_idle(site)
        trip, grading = await round_trip_and_grading(floor, bare, work[0])
    for seeded in (by_page, by_api):
        tally = site.call("benchmarks.homework.tally", seeded["exercise"])
        assert tally["results"] == tally["submissions"], tally
        assert tally["grades"] == students, tally
    is_met = report(routes, students * rounds)
    print(f"\nA round trip through the idle floor: {trip:.2f} ms")
    print(f"Grading 30 states with three slips:  {grading:.2f} ms", verdict(grading <= trip))
    return is_met and grading <= trip


async def round_trip_and_grading(
    floor: Production, http: aiohttp.ClientSession, answer: Answer
) -> tuple[float, float]:
    """Medians in milliseconds on the clock. A trip ends as its task begins the update, which flatters the floor."""
    workload, slipped = three_slips()
    sent, gradings = {}, []
    for text in slipped:
        began = time.time()
        sent[await store(http, answer)] = began
        await asyncio.sleep(0.005)
        began = time.perf_counter()
        workload.grade(text)
        gradings.append(time.perf_counter() - began)
    done = floor.query(
        "SELECT id, done_at FROM floor_row WHERE id = ANY(%s) AND done_at IS NOT NULL", list(sent)
    )
    return 1000 * median(at.timestamp() - sent[pk] for pk, at in done), 1000 * median(gradings)


def report(routes: dict[str, Route], count: int) -> bool:
    floor = routes["floor"]
    print(f"Route  A second (least-most)  Of the floor   CPU ms each: {', '.join(floor.cpu)}")
    for name, route in routes.items():
        rate, spread = median(route.rates), f"({min(route.rates):.0f}-{max(route.rates):.0f})"
        cpu = [1000 * seconds / count for seconds in route.cpu.values()]
        print(
            f"{name:<6} {rate:>8.0f} {spread:<12} {rate / median(floor.rates):>13.2f}   {sum(cpu):>11.2f}:",
            ", ".join(f"{ms:.2f}" for ms in cpu),
        )
    is_met = median(routes["page"].rates) >= TARGET
    print(f"The page at {TARGET} a second:", verdict(is_met))
    return is_met


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--students", type=int, default=1_000)
    parser.add_argument("--rounds", type=int, default=3, choices=range(1, 10))
    parser.add_argument("--states", type=int, default=9, choices=TABLES)
    options = parser.parse_args()
    with production() as site, Production(site.database, site.broker, "benchmarks.floor.settings") as floor:
        floor.call("benchmarks.floor.models.create_table")
        return int(not asyncio.run(compare(site, floor, options.students, options.rounds, options.states)))


if __name__ == "__main__":
    sys.exit(main())
