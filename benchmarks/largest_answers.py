"""The slowest and the largest that grading gets, by kind: python -m benchmarks.largest_answers [KIND...]

Each kind gets the bank's part with the longest solution, and some a large exercise too. Its answers are as large
as some limit admits, or of 2 MB. Each is graded in a process of its own. Times are CPU seconds. Needs Linux.
"""

import json
import os
import re
import resource
import sys
from collections.abc import Iterator
from itertools import cycle, islice
from pathlib import Path
from random import Random
from typing import NamedTuple

import grader
from grader.exercise import Exercise, Part
from grader.grading import References, grade_parts, grade_report, load, solve
from grader.notation.answers.size import most_characters
from grader.notation.tables.grids import split_csv, write_csv
from grader.notation.text import MAX_BYTES

MAX_SECONDS = 10
MAX_MEGABYTES = 1_000
GIVE_UP_SECONDS = 15
_VERDICTS = {0: "graded", 2: "refused"}

# Eight levels of operators in three kinds of brackets, which multiply the LR(1) states.
_LEVELS = "".join(
    f"E{level} -> E{level} {sign} E{level + 1} | E{level + 1}\n" for level, sign in enumerate("+-*/^&@!")
)
_OPERATORS = _LEVELS + "E8 -> ( E0 ) | [ E0 ] | < E0 > | id"
_LIST = "S -> a S | b"
LARGE_PARTS = {
    "lr-table": (_OPERATORS + "".join(f" | x{n} E0 y{n}" for n in range(8)), {"method": "lr1"}),
    "lr-automaton": (_OPERATORS, {"method": "lr1"}),
    "conflicts": ("E -> id" + "".join(f" | E o{n} E" for n in range(14)), {"method": "lalr1"}),
    "lr-trace": (_LIST, {"method": "slr1", "input": "a " * 199 + "b"}),
    "ll-trace": (_LIST, {"input": "a " * 199 + "b"}),
    "shift-reduce-trace": ("E -> E + E | a", {"input": "a + " * 19 + "a"}),
    "descent-calls": (_LIST, {"input": "a " * 199 + "b"}),
    "derivation": ("E -> E + E | a", {"input": "a + " * 19 + "a"}),
}


class Case(NamedTuple):
    exercise: Exercise
    references: References
    part: Part
    solution: str


class Cost(NamedTuple):
    seconds: float
    megabytes: int
    shape: str
    verdict: str


def cases() -> dict[str, Case]:
    found: dict[str, Case] = {}
    for path in sorted(Path(grader.__file__).with_name("bank").glob("*.yaml")):
        exercise, references = load(path.read_text("utf-8"))
        for part, solution in zip(exercise.parts, solve(exercise, references).values(), strict=True):
            name = type(part.kind).__module__.rpartition(".")[2].replace("_", "-")
            if not part.of and (name not in found or len(solution) > len(found[name].solution)):
                found[name] = Case(exercise._replace(parts=(part,)), references, part, solution)
    for name, (grammar, options) in LARGE_PARTS.items():
        parts = [{"id": "large", "kind": name, **options}]
        exercise, references = load(json.dumps({"grammar": grammar, "parts": parts}))
        solution = solve(exercise, references)["large"]
        found[f"{name}, large"] = Case(exercise, references, exercise.parts[0], solution)
    return dict(sorted(found.items()))


def repeated(unit: str, size: int) -> str:
    return unit * (size // len(unit.encode()))


def floods(case: Case) -> Iterator[tuple[str, str]]:
    last_line = case.solution.splitlines(keepends=True)[-1]
    middle = len(case.solution) - len(last_line) // 2
    size = most_characters(case.solution)
    room = size - len(case.solution)
    yield "2 MB of solutions", repeated(case.solution + "\n", MAX_BYTES)
    yield "2 MB of line breaks", "\n" * MAX_BYTES
    yield "solutions up to the limit", repeated(case.solution + "\n", size)
    yield "last lines up to the limit", case.solution + repeated(last_line, room)
    for unit in (",,,,,,,,,,\n", ",", " ", "(", "1", "-", case.exercise.analyses[0].grammar.start + " "):
        yield f"{unit!r} up to the limit", repeated(unit, size - 1) + "?"
        yield f"{unit!r} inside", case.solution[:middle] + repeated(unit, room) + case.solution[middle:]


def long_rows(case: Case) -> Iterator[tuple[str, str]]:
    """Rows of the solution over and over, in order and mixed, and with fields as long as they may be."""
    widget, random = case.part.kind.widget, Random(0)
    rows = widget.to_rows(case.solution) or []
    if widget.name not in ("steps", "grid"):
        return
    is_numbered = widget.name == "grid" or "transitions" in case.solution[:40].lower()

    def text(body: list[list[str]]) -> str:
        return widget.to_text([[str(n), *row[1:]] if is_numbered else row for n, row in enumerate(body)])

    def fitting(body: list[list[str]]) -> str:
        while len(answer := text(body)) > most_characters(case.solution):
            body = body[: len(body) * 9 // 10]
        return answer

    yield "rows in a cycle", fitting(list(islice(cycle(rows[:-1] or rows), 1_000)))
    for count in (300, 1_000):
        mixed = [[random.choice(rows)[column] for column in range(len(rows[0]))] for _ in range(count)]
        yield f"up to {count:,} mixed rows", fitting(mixed)
    for column in range(min(len(rows[0]), 4)):
        for size in (190, 1_900, 4_900):
            body = [list(row) for row in islice(cycle(rows), 1_000)]
            for row in body:
                row[column] = repeated(row[column] + " ", size)
            yield f"rows with {size:,} bytes in column {column}", fitting(body)
    for unit in (" ", ",", "(", "1 ", "g(", "->"):
        yield (
            f"rows that end in many {unit!r}",
            fitting([[*row[:-1], row[-1] + repeated(unit, 4_700) + "1"] for row in islice(cycle(rows), 390)]),
        )


def tables(case: Case) -> Iterator[tuple[str, str]]:
    header, *rows = (record for _, record in split_csv(case.solution))
    random = Random(0)
    for size in (100, min(2_000, most_characters(case.solution) // (6 * len(header)))):
        for name, entries in {
            "moves": ["s{}"],
            "moves and reductions": ["s{}", "r1", "r2", ""],
            "conflicts": ["s{}/r1/r2", "", ""],
        }.items():
            body = [
                [str(state), *(random.choice(entries).format(random.randrange(size)) for _ in header[1:])]
                for state in range(size)
            ]
            yield f"{size:,} rows of {name}", write_csv([header, *body])
    copies = 2_000 // len(rows)

    def in_some_copy(target: re.Match[str]) -> str:
        return str(int(target[0]) + len(rows) * random.randrange(copies))

    unrolled = [
        [str(state), *(re.sub(r"(?<![r0-9])[0-9]+", in_some_copy, cell) for cell in row[1:])]
        for state, row in enumerate(rows * copies)
    ]
    yield "2,000 rows of copies", write_csv([header, *unrolled])
    for rule in case.exercise.analyses[0].grammar.rules[:5]:
        looping = [
            [row[0], *(cell if cell.isdecimal() else f"r{rule.number}" for cell in row[1:])] for row in rows
        ]
        yield f"a loop on rule {rule.number}", write_csv([header, rows[0], *looping[1:]])


def long_texts(case: Case) -> Iterator[tuple[str, str]]:
    grammar = case.exercise.analyses[0].grammar
    start, terminal, random = grammar.start, grammar.terminals[0], Random(0)
    lines = case.solution.splitlines()
    for size in (390, 990, 1_990, 4_900, 19_000):
        yield f"{size:,} bytes of solutions", repeated(case.solution + "\n", size)
        for unit in (" ", f" {terminal}", f" {start} -> •", "("):
            yield (
                f"{size:,} bytes of {unit!r} after each line",
                "".join(f"{line}{repeated(unit, size)} {terminal}\n" for line in lines[:90]),
            )
    if case.part.kind.widget.name != "text":
        return
    yield "a tree 3,900 deep", f"{start}(" * 3_900 + ")" * 3_900
    yield "an outline 1,900 deep", "".join(f"{' ' * depth}{start}\n" for depth in range(1_900))
    yield "a tree 3,900 wide", f"{start}({f'{start} ' * 3_900})"
    yield "1,000 rule numbers", "1 " * 1_000
    symbols = [*grammar.terminals, *grammar.nonterminals]
    for count, length in ((1_000, 10), (120, 190)):
        forms = (" ".join(random.choices(symbols, k=length)) for _ in range(count))
        yield f"{count:,} forms of {length} symbols", "\n=> ".join([start, *forms])
    for count, heads in ((240, 2), (240, 40)):
        names = [start, *(f"N{number}" for number in range(1, heads))]
        bodies = (random.choices([*names, *grammar.terminals], k=3) for _ in range(count - heads))
        rules = [f"{name} -> {terminal}" for name in names]
        rules += [f"{name} -> {' '.join(body)}" for name, body in zip(cycle(names), bodies)]
        yield f"{count} rules for {heads} nonterminals", "\n".join(rules)
    doubling = [f"N{level} -> N{level + 1} N{level + 1} | ε" for level in range(150)]
    yield "a grammar that doubles 150 times", "\n".join([*doubling, f"N150 -> {terminal}"])


def cost_of(case: Case, shape: str, answer: str) -> Cost:
    if (child := os.fork()) == 0:
        status = 1
        try:
            resource.setrlimit(resource.RLIMIT_CPU, (GIVE_UP_SECONDS, GIVE_UP_SECONDS))
            resource.setrlimit(resource.RLIMIT_AS, (2 * MAX_MEGABYTES << 20,) * 2)
            outcomes, errors = grade_parts(case.exercise, case.references, {case.part.id: answer})
            if not errors:
                grade_report(case.exercise, outcomes)
            status = 2 if errors else 0
        finally:
            os._exit(status)
    _, status, usage = os.wait4(child, 0)
    verdict = _VERDICTS.get(os.waitstatus_to_exitcode(status), "FAILED")
    return Cost(usage.ru_utime + usage.ru_stime, usage.ru_maxrss >> 10, shape, verdict)


def main(kinds: list[str]) -> int:
    is_over = False
    for name, case in cases().items():
        if kinds and name.partition(",")[0] not in kinds:
            continue
        makers = [floods, long_rows, long_texts, *[tables] * name.startswith("lr-table")]
        costs = [
            cost_of(case, shape, answer)
            for make in makers
            for shape, answer in make(case)
            if len(answer.encode()) <= MAX_BYTES
        ]
        slowest, largest = max(costs), max(cost.megabytes for cost in costs)
        print(f"{name:25} {len(costs):3} answers {largest:4} MB {slowest.seconds:5.1f} s  {slowest.shape}")
        for cost in costs:
            if cost.seconds > MAX_SECONDS or cost.megabytes > MAX_MEGABYTES or cost.verdict == "FAILED":
                is_over = True
                print(f"    {cost.verdict} in {cost.seconds:.1f} s and {cost.megabytes} MB: {cost.shape}")
        sys.stdout.flush()
    return int(is_over)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
