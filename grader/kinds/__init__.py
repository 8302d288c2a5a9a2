"""The exercise kinds, by family. Each module of a family is one, named after it: ll_table is ll-table."""

import importlib
import pkgutil
from functools import cache

from grader.framework.family import Family
from grader.framework.protocol import Kind


def kind_names() -> tuple[str, ...]:
    return tuple(sorted(_packages()))


def kind_named(name: str) -> type[Kind]:
    kind: type[Kind] = importlib.import_module(f"{_packages()[name]}.{name.replace('-', '_')}").KIND
    return kind


def _family_of(name: str) -> Family:
    family: Family = importlib.import_module(_packages()[name]).FAMILY
    return family


def kinds_by_family() -> dict[Family, dict[str, type[Kind]]]:
    """Every kind by its name, in the order of the editor's menu."""
    families: dict[Family, dict[str, type[Kind]]] = {}
    for name in sorted(kind_names(), key=lambda name: (_family_of(name).position, kind_named(name).position)):
        families.setdefault(_family_of(name), {})[name] = kind_named(name)
    return families


@cache
def _packages() -> dict[str, str]:
    """The package of each kind, by the kind's name. No kind is imported, so that the command starts quickly."""
    families = (importlib.import_module(f"{__name__}.{each.name}") for each in pkgutil.iter_modules(__path__))
    return {
        module.name.replace("_", "-"): family.__name__
        for family in families
        for module in pkgutil.iter_modules(family.__path__)
        if not module.ispkg
    }
