"""The student's own FIRST and FOLLOW, as sets to build on."""

from grader.engine.lookahead.lookaheads import LookaheadSets
from grader.framework.own_work import Earlier, OwnFirst, OwnFollow


def with_own_first(sets: LookaheadSets, earlier: Earlier) -> list[LookaheadSets]:
    first = earlier.to_follow(OwnFirst, lambda work: work.k == sets.k)
    return [LookaheadSets(sets.analysis, sets.k, first.sets)] if first else []


def with_own_sets(sets: LookaheadSets, earlier: Earlier) -> list[LookaheadSets]:
    """The sets that a student may have used. With no FOLLOW of their own, that is the right one, or the one
    built from their FIRST."""
    own = with_own_first(sets, earlier)
    if follow := earlier.to_follow(OwnFollow, lambda work: work.k == sets.k):
        return [LookaheadSets(sets.analysis, sets.k, (own[0] if own else sets).first, follow.sets)]
    return own + [LookaheadSets(sets.analysis, sets.k, each.first, sets.follow) for each in own]
