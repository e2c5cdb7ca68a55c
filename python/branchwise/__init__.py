"""Computer algebra that gets branch cuts right.

>>> import branchwise
>>> branchwise.identity("log(1/z)", "-log(z)").json["holds"]
'not (z < 0)'

Each command is a function here, and a method of `Session`. They take text or SymPy objects.
"""

from .answer import Answer, Point
from .commands import arc, circle, path, polygon
from .comparison import Comparison
from .errors import Error, NoResult
from .session import Session

# It has no definitions, and starts its process at the first call.
_shared = Session()

antiderivative = _shared.antiderivative
apart = _shared.apart
ask = _shared.ask
branch = _shared.branch
check = _shared.check
combine = _shared.combine
continuation = _shared.continuation
contour = _shared.contour
cuts = _shared.cuts
diff = _shared.diff
expand = _shared.expand
factor = _shared.factor
identity = _shared.identity
image = _shared.image
integrate = _shared.integrate
latex = _shared.latex
limit = _shared.limit
numeric = _shared.numeric
plot = _shared.plot
polar = _shared.polar
pv = _shared.pv
rect = _shared.rect
recut = _shared.recut
residue = _shared.residue
residues = _shared.residues
rewrite = _shared.rewrite
series = _shared.series
sheets = _shared.sheets
simplify = _shared.simplify
singularities = _shared.singularities
solve = _shared.solve
subs = _shared.subs
sum = _shared.sum
values = _shared.values
zeros = _shared.zeros

# `sum` is left out, so that `import *` does not hide Python's.
__all__ = [
    "Answer",
    "Comparison",
    "Error",
    "NoResult",
    "Point",
    "Session",
    "antiderivative",
    "apart",
    "arc",
    "ask",
    "branch",
    "check",
    "circle",
    "combine",
    "continuation",
    "contour",
    "cuts",
    "diff",
    "expand",
    "factor",
    "identity",
    "image",
    "integrate",
    "latex",
    "limit",
    "numeric",
    "path",
    "plot",
    "polar",
    "polygon",
    "pv",
    "rect",
    "recut",
    "residue",
    "residues",
    "rewrite",
    "series",
    "sheets",
    "simplify",
    "singularities",
    "solve",
    "subs",
    "values",
    "zeros",
]
