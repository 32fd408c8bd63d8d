"""Other solvers as functions from a problem to an answer, for `judge` and `check_solver`.

Each takes a Problem, or the result of its `to_conic()`, and the solver's own settings as keywords.
It imports its solver when it is called, and changes no default but the printing. A status claims
only what the solver's documentation says it does; "almost solved" and the like are "unknown". The
answer also holds "solver_status", "solver_objective" and "seconds", which are not judged.

For `proxpath fuzz`, each is a command too:

    python -m proxpath.adapters clarabel {problem} {answer} [SETTING=VALUE ...]
"""

from ._conic import clarabel, scs
from ._quadratic import highs, osqp

__all__ = ["clarabel", "highs", "osqp", "scs"]
