"""Answers to convex problems that you can test a solver against.

Every bound is proved in exact arithmetic, and a float means its exact binary value.

>>> import proxpath
>>> problem = proxpath.Problem.qp(None, [1, 1], G=[[-3, 0], [0, -1]], h=[-1, "-0.1"])
>>> answer = proxpath.solve(problem)
>>> answer.status, answer.objective_exact
('optimal', Fraction(13, 30))

`proxpath.cvxpy` has a solver for CVXPY, `proxpath.testing` finds bugs in your solver,
and `proxpath.adapters` calls other people's.
"""

from ._answer import Answer, Check
from ._certificate import Certificate, Conclusion
from ._data import ProxpathWarning
from ._forms import QP, Conic
from ._native import VERSION as __version__
from ._problem import Problem
from ._run import Iterate, Run
from ._solve import solve
from ._verify import Judgement, Replay, judge, replay

__all__ = [
    "QP",
    "Answer",
    "Certificate",
    "Check",
    "Conclusion",
    "Conic",
    "Iterate",
    "Judgement",
    "Problem",
    "ProxpathWarning",
    "Replay",
    "Run",
    "__version__",
    "judge",
    "replay",
    "solve",
]
