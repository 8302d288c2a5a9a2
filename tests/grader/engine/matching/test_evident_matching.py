from itertools import permutations
from random import Random

from grader.engine.matching import Cell, renumbered
from grader.engine.matching.evident import evident_pairing
from grader.engine.matching.graph import colours, has_twins
from tests.grader.engine.matching.test_matching import lost_cells, random_table


def slipped(random, table):
    order = random.sample(range(len(table)), len(table))
    answer, other = renumbered(table, order), random_table(random, len(table))
    for _ in range(random.randrange(4)):
        row, column = random.randrange(len(table)), random.choice("abc")
        answer[row].pop(column, None)
        if column in other[row]:
            answer[row][column] = other[row][column]
    return answer


def test_a_pairing_is_evident_only_if_every_other_loses_more():
    evident = 0
    for random in map(Random, range(600)):
        reference = random_table(random, size := random.randint(2, 5))
        answer = slipped(random, reference)
        if row_of := evident_pairing(answer, reference):
            evident += 1
            ours = tuple(map(row_of.index, range(size)))
            losses = {order: lost_cells(answer, reference, order) for order in permutations(range(size))}
            assert [order for order, lost in losses.items() if lost <= losses[ours]] == [ours]
    assert evident > 200


def test_rows_that_look_alike_are_told_apart_by_the_way_to_them():
    shift = ("shift",)
    reference = [{"a": Cell(shift, 1), "b": Cell(shift, 2)}, {"c": Cell(shift, 3)}, {"c": Cell(shift, 4)}]
    reference += [{"d": Cell(("r1",))}, {"d": Cell(("r1",))}]
    assert evident_pairing(renumbered(reference, [2, 4, 0, 3, 1]), reference) == [2, 4, 0, 3, 1]


def test_twins_are_rows_of_one_colour():
    for random in map(Random, range(500)):
        size = random.randint(1, 7)
        table = [{"a": Cell(("shift",), random.randrange(size))} for _ in range(size)]
        table[0] = random_table(random, size)[0]
        assert has_twins(table) == (len(set(colours(table, by_incoming=False))) < size)
