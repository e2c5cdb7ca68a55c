"""The identities of `identities.tsv`, and their spelling in other languages."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from enum import Enum
from pathlib import Path

NAME = re.compile(r"[A-Za-z]+")


class Domain(Enum):
    COMPLEX = "complex"
    REAL = "real"
    POSITIVE = "positive"
    NEGATIVE = "negative"
    INTEGER = "integer"


@dataclass(frozen=True)
class Identity:
    is_true: bool
    left: str
    right: str
    assumptions: str = ""

    def __str__(self) -> str:
        """The statement for branchwise."""
        return f"{self.left} == {self.right}" + (f" where {self.assumptions}" if self.assumptions else "")

    @property
    def domains(self) -> dict[str, Domain]:
        """The domain of each variable. A variable is a small letter other than `i`."""
        assumed = dict(clause.split() for clause in self.assumptions.split(" and ") if clause)
        variables = sorted(set(re.findall(r"\b[a-hj-z]\b", self.difference({}))))
        return {name: Domain(assumed.get(name, "complex")) for name in variables}

    @property
    def has_only_real_variables(self) -> bool:
        return Domain.COMPLEX not in self.domains.values()

    def difference(self, names: Mapping[str, str]) -> str:
        """Left minus right, with the given names replaced."""
        return NAME.sub(lambda name: names.get(name[0], name[0]), f"({self.left}) - ({self.right})")


def in_python(formula: str, number_type: str) -> str:
    """The formula as Python in which `1/3` is not a float."""
    return re.sub(r"\d+", rf"{number_type}(\g<0>)", formula).replace("^", "**")


def read_identities() -> list[Identity]:
    lines = (Path(__file__).parent.parent / "identities.tsv").read_text().splitlines()
    rows = (line.split("\t") for line in lines if line and not line.startswith("#"))
    return [Identity({"true": True, "false": False}[label], *columns) for label, *columns in rows]


# Asked first and not timed, so that files are cached and code that loads on demand is loaded.
WARM_UP = Identity(True, "(u + 1)*sin(2*u) + log(u)*sqrt(u)", "2*(u + 1)*sin(u)*cos(u) + sqrt(u)*log(u)")
