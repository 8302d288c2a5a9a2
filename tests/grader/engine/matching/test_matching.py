from itertools import permutations

from hypothesis import given

from grader.engine.matching import Cell, match_states
from tests.grader.strategies import randoms, seeded


def random_table(random, size):
    def cell():
        return (
            Cell(("shift",), random.randrange(size))
            if random.random() < 0.6
            else Cell((random.choice("12"),))
        )

    return [{column: cell() for column in "abc" if random.random() < 0.6} for _ in range(size)]


def lost_cells(answer, reference, state_of):
    def renamed(cell):
        return cell and (cell.content, None if cell.target is None else state_of[cell.target])

    return sum(
        renamed(row.get(column)) != reference[state].get(column)
        for row, state in zip(answer, state_of, strict=True)
        for column in "abc"
    )


@seeded(150)
@given(randoms())
def test_no_renumbering_loses_fewer_cells_than_the_matching(random):
    size = random.randint(1, 5)
    answer, reference = random_table(random, size), random_table(random, size)
    agreeing, filled = match_states(answer, reference).tally(answer, reference)
    assert filled - agreeing <= min(
        lost_cells(answer, reference, order) for order in permutations(range(size))
    )
