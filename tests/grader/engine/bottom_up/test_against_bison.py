import re
import subprocess

import pytest
from hypothesis import Phase, given, settings

from grader.engine.analysis import Analysis
from grader.engine.grammars.convention import PRESETS
from tests.grader.strategies import grammars, grammars_with_precedence, seeded
from tests.programs import require

LR_TYPES = {"lalr1": "lalr", "lr1": "canonical-lr"}


@pytest.fixture(scope="module")
def bison(tmp_path_factory):
    """Gives the numbers of states and of conflicts in Bison's report."""
    program, folder = require("bison"), tmp_path_factory.mktemp("bison")
    version = subprocess.run([program, "--version"], capture_output=True, text=True, check=True).stdout
    if re.search(r"Bison\) [12]\.", version):
        require("bison 3")  # macOS ships 2.3, which has no canonical LR(1)

    def counts(grammar, method, *options):
        (folder / "g.y").write_text(yacc_source(grammar))
        command = [program, "-Wnone", "--report=state", f"-Dlr.type={LR_TYPES[method]}", *options, "g.y"]
        subprocess.run(command, cwd=folder, check=True, env={"LC_ALL": "C"})
        report = (folder / "g.output").read_text()
        conflicts = (re.findall(rf"(\d+) {kind}/reduce", report) for kind in ("shift", "reduce"))
        return len(re.findall(r"^State \d+$", report, re.MULTILINE)), tuple(
            sum(map(int, n)) for n in conflicts
        )

    return counts


def yacc_source(grammar):
    lines = ["%token a b c d", *(f"%{kind} {' '.join(names)}" for kind, names in grammar.precedence), "%%"]
    for rule in grammar.rules:
        lines.append(f"{rule.head}: {' '.join(rule.body)} {f'%prec {rule.prec}' if rule.prec else ''};")
    return "\n".join(lines) + "\n"


@pytest.mark.parametrize("method", LR_TYPES)
@settings(seeded(15), phases=[Phase.generate])
@given(grammar=grammars(useful=True))
def test_states_and_conflicts_are_bisons(bison, method, grammar):
    analysis = Analysis(grammar, PRESETS["yacc"])
    assert (analysis.state_count(method), analysis.table(method).conflicts) == bison(grammar, method)


@pytest.mark.parametrize("method", LR_TYPES)
@settings(seeded(8), phases=[Phase.generate])
@given(grammar=grammars_with_precedence())
def test_precedence_leaves_the_conflicts_that_bison_leaves(bison, method, grammar):
    analysis = Analysis(grammar, PRESETS["yacc"])
    assert analysis.table(method).conflicts == bison(grammar, method)[1]
    assert analysis.state_count(method) == bison(grammar, method, "-Dlr.keep-unreachable-state")[0]
