import json
from pathlib import Path
from xml.etree import ElementTree

import yaml

import grader
from grader.cli import main
from grader.notation.grammars.grammars import read_grammar
from tests.grader.lectures import LECTURES

BANK = Path(grader.__file__).with_name("bank")


def rules(text):
    return {(rule.head, rule.body) for rule in read_grammar(text).rules}


def test_every_lecture_case_is_an_exercise():
    for name, lecture in LECTURES.items():
        exercise = yaml.safe_load((BANK / f"{name}.yaml").read_text("utf-8"))
        assert rules(exercise["grammar"]) in [
            rules(lecture[key]) for key in ("grammar", "rewrite_of") if key in lecture
        ], name


def test_solve_prints_a_worked_solution_and_writes_its_pictures(tmp_path, capsys):
    assert main(["solve", str(BANK / "right-sum.yaml"), "--pictures", str(tmp_path)]) == 0
    printed = capsys.readouterr().out
    picture = sorted(tmp_path.glob("lr0-*.svg"))[0]
    assert str(picture) in printed
    assert "E → T • + E !" in [text.text for text in ElementTree.parse(picture).findall(".//{*}text")]

    main(["solve", str(BANK / "right-sum.yaml"), "--worked", "--json"])
    assert list(json.loads(capsys.readouterr().out)) == ["lr0", "slr", "class"]
