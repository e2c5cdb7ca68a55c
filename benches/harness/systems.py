"""How each system is asked whether an identity holds. The docstring of a system is its recipe, and is printed."""

import importlib.util
import re
import shutil
import sys
from abc import ABC, abstractmethod
from collections.abc import Mapping

from .identities import Domain, Identity, in_python


class System(ABC):
    name: str
    installation: str
    # Starts a session that reads questions from standard input.
    command: tuple[str, ...]
    preamble = ""
    # Matches the end of an answer, and not the echo of a question. The group `proved` is set if the sides are equal.
    verdict = re.compile(r"verdict=\s*(?:(?P<proved>true)|false)", re.IGNORECASE)

    def is_installed(self) -> bool:
        return shutil.which(self.command[0]) is not None

    def can_state(self, identity: Identity) -> bool:
        return True

    @abstractmethod
    def question(self, identity: Identity) -> str:
        """One line, whose answer does not depend on earlier ones."""

    def single_run(self, identity: Identity) -> tuple[tuple[str, ...], str]:
        """The command and the input that answer one question soonest."""
        return self.command, f"{self.preamble}{self.question(identity)}\n"


class Branchwise(System):
    """`LEFT == RIGHT where ASSUMPTIONS`, with `--json`. The time includes finding where a false identity fails."""

    name = "branchwise"
    installation = "build it with `cargo build --release`, or name it with --program"
    verdict = re.compile(r'"verdict": ?"(?:(?P<proved>always)|\w+)".*\n')

    def __init__(self, program: str) -> None:
        self.command = (program, "--json")

    def question(self, identity: Identity) -> str:
        return str(identity)

    def single_run(self, identity: Identity) -> tuple[tuple[str, ...], str]:
        return (*self.command, "-e", self.question(identity)), ""


class SymPy(System):
    """`simplify(LEFT - RIGHT) == 0`, with each symbol made `complex`, `real`, `positive`, `negative` or `integer`."""

    name = "SymPy"
    installation = "install it with `pip install sympy`"
    command = (sys.executable, "-u", "-c", "import sys\nfor line in sys.stdin: exec(line)")
    preamble = "from sympy import *; K = lambda u: ceiling((im(u) - pi)/(2*pi))\n"

    def is_installed(self) -> bool:
        return importlib.util.find_spec("sympy") is not None

    def question(self, identity: Identity) -> str:
        symbols = "".join(f"{name} = Symbol('{name}', {kind.value}=True); " for name, kind in identity.domains.items())
        difference = in_python(identity.difference({"i": "I", "conj": "conjugate", "abs": "Abs"}), "Integer")
        return f"{symbols}print('verdict=', simplify({difference}) == 0)"


def declarations(identity: Identity, forms: Mapping[Domain, str]) -> str:
    return "".join(forms[domain].format(name) for name, domain in identity.domains.items())


class Maxima(System):
    """`trigsimp(trigexpand(d)) = 0 or ratsimp(exponentialize(logarc(d))) = 0` for `d: LEFT - RIGHT`, with `declare`
    or `assume` for each variable, `domain: complex` if one is complex, and `logexpand: false` unless all are
    positive, when it is `all`."""

    name = "Maxima"
    installation = "install it with `apt install maxima maxima-share`"
    command = ("maxima", "--very-quiet")
    preamble = "display2d: false$ K(u) := ceiling((imagpart(u) - %pi)/(2*%pi))$\n"
    test = "trigsimp(trigexpand(d)) = 0 or ratsimp(exponentialize(logarc(d))) = 0"
    forms = {
        Domain.COMPLEX: "declare({0}, complex)$ ",
        Domain.REAL: "declare({0}, real)$ ",
        Domain.POSITIVE: "assume({0} > 0)$ ",
        Domain.NEGATIVE: "assume({0} < 0)$ ",
        Domain.INTEGER: "declare({0}, integer)$ ",
    }

    def question(self, identity: Identity) -> str:
        domain = "real" if identity.has_only_real_variables else "complex"
        logexpand = "all" if set(identity.domains.values()) == {Domain.POSITIVE} else "false"
        difference = identity.difference({"i": "%i", "pi": "%pi", "conj": "conjugate", "abs": "cabs"})
        return (
            f"kill({', '.join(['d', *identity.domains])})$ domain: {domain}$ logexpand: {logexpand}$ "
            f'{declarations(identity, self.forms)}block([d: {difference}], print("verdict=", is({self.test})))$'
        )


class MaximaRadcan(Maxima):
    """The same with `radcan` in place of `ratsimp`. It proves more, and does not keep to principal values."""

    name = "Maxima-radcan"
    test = Maxima.test.replace("ratsimp", "radcan")


class Giac(System):
    """`simplify(LEFT - RIGHT) == 0`, with `assume` for each variable that is not complex, and `complex_mode(1)` and
    `complex_variables(1)` if one is."""

    name = "Giac"
    installation = "install it with `apt install xcas`"
    command = ("giac",)
    preamble = "K(u) := ceil((im(u) - pi)/(2*pi)):;\n"
    forms = {
        Domain.COMPLEX: "purge({0}):; ",
        Domain.REAL: "assume({0}, real):; ",
        Domain.POSITIVE: "assume({0}, real):; additionally({0} > 0):; ",
        Domain.NEGATIVE: "assume({0}, real):; additionally({0} < 0):; ",
        Domain.INTEGER: "assume({0}, integer):; ",
    }

    def question(self, identity: Identity) -> str:
        mode = int(not identity.has_only_real_variables)
        return (
            f"complex_mode({mode}):; complex_variables({mode}):; {declarations(identity, self.forms)}"
            f'"verdict=" + (simplify({identity.difference({"log": "ln"})}) == 0)'
        )

    def single_run(self, identity: Identity) -> tuple[tuple[str, ...], str]:
        return (*self.command, self.preamble + self.question(identity)), ""


class FriCAS(System):
    """`zero?(simplify(LEFT - RIGHT))`, with complex variables in `Expression Complex Integer` and the others in
    `Expression Integer`. It takes no assumptions, and has no symbolic ceiling with which to state `K`."""

    name = "FriCAS"
    installation = "install it with `apt install fricas`"
    command = ("fricas", "-nosman")
    preamble = ")set messages autoload off\n"
    simplifier = "simplify"

    def can_state(self, identity: Identity) -> bool:
        return "K(" not in str(identity)

    def question(self, identity: Identity) -> str:
        names = {"i": "%i", "pi": "%pi", "conj": "conjugate"}
        for name, domain in identity.domains.items():
            names[name] = f"({name}::Expression({'Complex ' if domain is Domain.COMPLEX else ''}Integer))"
        difference = identity.difference(names)
        if not identity.domains:
            difference = f"({difference})::Expression(Integer)"
        return f'concat("verdict=", if zero?({self.simplifier}({difference})) then "true" else "false")'


class FriCASNormalize(FriCAS):
    """The same with `complexNormalize`, its test for zero, which does not keep to principal values."""

    name = "FriCAS-normalize"
    simplifier = "complexNormalize"


PEERS = (SymPy(), Maxima(), MaximaRadcan(), Giac(), FriCAS(), FriCASNormalize())
