"""The exercise kinds, by family. Each module of a family is one, named after it: ll_table is ll-table."""

import importlib
import pkgutil
from functools import cache
from pathlib import Path

from grader.framework.protocol import Kind


def kind_names() -> tuple[str, ...]:
    return tuple(sorted(_modules()))


def kind_named(name: str) -> type[Kind]:
    kind: type[Kind] = importlib.import_module(_modules()[name]).KIND
    return kind


@cache
def _modules() -> dict[str, str]:
    """Each kind's module by its name. None is imported, so that the command starts quickly."""
    return {
        module.name.replace("_", "-"): f"{__name__}.{family.name}.{module.name}"
        for folder in __path__
        for family in pkgutil.iter_modules([folder])
        if family.name != "forms"
        for module in pkgutil.iter_modules([str(Path(folder, family.name))])
        if not module.ispkg
    }
