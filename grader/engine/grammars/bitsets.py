"""Sets of terminals as integers, one bit for each terminal."""

from collections.abc import Iterator, Sequence
from itertools import compress

from grader.engine.grammars.grammar import Symbol

TerminalSet = int


def positions(bits: int) -> Iterator[int]:
    while bits:
        lowest = bits & -bits
        yield lowest.bit_length() - 1
        bits ^= lowest


class Terminals:
    """The grammar's terminals followed by the end marker."""

    def __init__(self, terminals: Sequence[Symbol], end: Symbol) -> None:
        self.end = end
        self.names = (*terminals, end)
        self.bit = {name: 1 << position for position, name in enumerate(self.names)}
        self.all: TerminalSet = (1 << len(self.names)) - 1

    def members(self, bits: TerminalSet) -> tuple[Symbol, ...]:
        if 16 * bits.bit_count() > bits.bit_length():  # so dense that reading every digit is quicker
            return tuple(compress(self.names, bin(bits)[:1:-1].encode().replace(b"0", b"\0")))
        return tuple(map(self.names.__getitem__, positions(bits)))
