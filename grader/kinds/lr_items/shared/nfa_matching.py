"""Matches the rows of a student's item NFA to the items."""

from collections.abc import Mapping, Sequence

from grader.engine.grammars.grammar import Symbol
from grader.notation.answers.transitions import Transition

Edges = list[list[tuple[Symbol, int]]]  # by state


class NFAMatching:
    """A row is the item that it names. One that names none, or a taken one, may still be known by an edge
    into it, so that a slip in an item does not cost its edges too."""

    def __init__(
        self, claims: Mapping[str, int | None], moves: Mapping[str, Sequence[Transition]], edges: Edges
    ) -> None:
        def edges_held(label: str) -> int:
            state = claims[label]
            return sum(
                state is not None and (on, claims.get(to)) in edges[state] for on, to in moves[label]
            ) + sum(
                source is not None and to == label and (on, state) in edges[source]
                for other, source in claims.items()
                for on, to in moves[other]
            )

        self.state_of = {label: state for label, state in claims.items() if state is not None}
        candidates: dict[int, list[str]] = {}
        for label, state in self.state_of.items():
            candidates.setdefault(state, []).append(label)
        self.label_of = {
            state: max(labels, key=edges_held) if labels[1:] else labels[0]
            for state, labels in candidates.items()
        }
        settled = set(self.label_of.values())
        pending = list(self.label_of.items())
        for state, label in pending:
            for symbol, target in moves.get(label, ()):
                if target in settled or (symbol, self.state_of.get(target)) in edges[state]:
                    continue
                free = [to for on, to in edges[state] if on == symbol and to not in self.label_of]
                if free:
                    symbols = {on for on, _ in moves.get(target, ())}
                    meant = min(free, key=lambda to: len(symbols ^ {on for on, _ in edges[to]}))
                    self.state_of[target], self.label_of[meant] = meant, target
                    settled.add(target)
                    pending.append((meant, target))
