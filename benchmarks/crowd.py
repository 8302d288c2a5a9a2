"""Many simulated students at once, in one process."""

import asyncio
import re
import time
from collections.abc import Awaitable, Callable, Iterable
from random import Random
from typing import Any, NamedTuple, TypeVar
from urllib.parse import urlencode

import aiohttp

from benchmarks.shipped import Site
from benchmarks.students import Reply, hidden_fields
from benchmarks.table_grading import NINE_STATES, PART, THIRTY_STATES, Workload
from grader.notation.tables.grids import split_csv

TABLES = {9: (NINE_STATES, "lr0"), 30: (THIRTY_STATES, "slr1")}  # by the number of states
SLIPS = (0, 0, 1, 2, 3)  # two answers in five are right
AT_ONCE = 16  # requests; twice the web server's threads

_TRIGGER = re.compile(r'hx-trigger="load delay:(\d+)ms, soon delay:(\d+)ms, every (\d+)s"')

Item = TypeVar("Item")


class Answer(NamedTuple):
    text: str
    cells: str  # as the form sends them


def answers(states: int, count: int) -> list[Answer]:
    """No two are the same, so none is taken for a repeat."""
    workload, random = Workload(*TABLES[states]), Random(0)
    texts: dict[str, None] = {}
    while len(texts) < count:
        texts[workload.answer(SLIPS[len(texts) % len(SLIPS)], random.getrandbits(32))] = None
    return [
        Answer(text, urlencode([("part0", cell) for _, row in split_csv(text)[1:] for cell in row]))
        for text in texts
    ]


def connect(site: Site) -> aiohttp.ClientSession:
    return aiohttp.ClientSession(
        site.url,
        headers=site.headers,
        connector=aiohttp.TCPConnector(limit=0, keepalive_timeout=1),
        cookie_jar=aiohttp.DummyCookieJar(),
        timeout=aiohttp.ClientTimeout(total=30),  # as on the page
        raise_for_status=True,
    )


async def for_each(items: Iterable[Item], act: Callable[[Item], Awaitable[object]]) -> None:
    remaining = iter(items)

    async def take_turns() -> None:
        for item in remaining:
            await act(item)

    await asyncio.gather(*(take_turns() for _ in range(AT_ONCE)))


class Browser:
    """A signed-in student on one exercise's page."""

    def __init__(self, http: aiohttp.ClientSession, account: dict[str, Any], exercise_id: int) -> None:
        self._http, self._account, self._exercise_id = http, account, exercise_id
        self._cookies = f"parsegrade_session={account['session']}"
        self._form: dict[str, str] = {}
        self._event: str | None = None  # that the last reply triggered

    async def open(self) -> None:
        path = f"/exercises/{self._exercise_id}/"
        async with self._http.get(path, headers={"Cookie": self._cookies}, allow_redirects=False) as response:
            self._form = hidden_fields(Reply(response.status, await response.text()))
            self._cookies += f"; parsegrade_csrf={response.cookies['parsegrade_csrf'].value}"

    async def save_draft(self, answer: Answer) -> None:
        await self._post("draft", answer)

    async def submit(self, answer: Answer) -> Reply:
        reply = await self._post("submit", answer)
        self._form |= hidden_fields(reply)
        return reply

    async def wait_for_result(self, reply: Reply) -> Reply:
        """Asks as the reply's `hx-trigger` says: after a delay, again soon if told to, and at each whole period."""
        began, path = time.monotonic(), f"/submissions/{reply.submission_id}/result/"
        first_ms, soon_ms, seconds = map(int, _TRIGGER.findall(reply.text)[0])
        pause, soon, period = first_ms / 1000, soon_ms / 1000, seconds
        while reply.is_waiting:
            await asyncio.sleep(pause)
            reply = await self._ask("GET", path)
            pause = period - (time.monotonic() - began) % period
            pause = min(pause, soon) if self._event == "soon" else pause
        return reply

    async def submit_by_api(self, answer: Answer) -> None:
        headers = {"Authorization": f"Bearer {self._account['token']}", "Idempotency-Key": str(hash(answer))}
        path, work = f"/api/v1/exercises/{self._exercise_id}/submissions", {"answers": {PART: answer.text}}
        async with self._http.post(path, json=work, headers=headers) as response:
            await response.read()

    async def practise(self, course_id: int, grammar: str) -> None:
        """Asks on the practice page, and then for the answer as that page does."""
        path, headers = f"/courses/{course_id}/practice/", {"Cookie": self._cookies}
        token = self._form["csrfmiddlewaretoken"]
        question = {"csrfmiddlewaretoken": token, "grammar": grammar, "method": "lalr1"}
        async with self._http.post(path, data=question, headers=headers) as response:
            await response.read()
        began = time.monotonic()
        await asyncio.sleep(0.2)
        while (await self._ask("GET", path)).is_waiting:
            await asyncio.sleep(1 - (time.monotonic() - began) % 1)

    async def _post(self, action: str, answer: Answer) -> Reply:
        body = f"{urlencode(self._form)}&{answer.cells}"
        return await self._ask("POST", f"/exercises/{self._exercise_id}/{action}/", body)

    async def _ask(self, method: str, path: str, body: str | None = None) -> Reply:
        headers = {"Cookie": self._cookies, "HX-Request": "true"}
        if body:
            headers["Content-Type"] = "application/x-www-form-urlencoded"
        async with self._http.request(method, path, data=body, headers=headers) as response:
            self._event = response.headers.get("HX-Trigger")
            return Reply(response.status, await response.text())
