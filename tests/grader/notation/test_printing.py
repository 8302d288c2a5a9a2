from grader.engine.grammars.witnesses import Derivation
from grader.notation.printing import write_derivation


def test_the_middle_of_a_long_derivation_is_left_out():
    derivation = Derivation("A", [((letter,), True) for letter in "BCDEFGHIJK"])
    assert write_derivation(derivation) == "A ⇒ B ⇒ C ⇒ D ⇒ E ⇒ F ⇒ G ⇒ H ⇒* K"
