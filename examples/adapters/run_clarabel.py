"""Clarabel at its defaults. Needs `pip install clarabel`.

proxpath fuzz --family lp,qp,socp,sdp,maxcut \
    --solver 'python3 examples/adapters/run_clarabel.py {problem} {answer}'
"""

import sys

import clarabel
import numpy as np
from conic import Conic
from scipy.sparse import csc_matrix

CONES = {
    "zero": clarabel.ZeroConeT,
    "nonnegative": clarabel.NonnegativeConeT,
    "lorentz": clarabel.SecondOrderConeT,
    "psd": clarabel.PSDTriangleConeT,
    "exp": lambda _: clarabel.ExponentialConeT(),
}
# The statuses that start with "Almost" claim nothing at full accuracy.
CLAIMS = {
    "Solved": "optimal",
    "PrimalInfeasible": "infeasible",
    "DualInfeasible": "dual_infeasible",
}

problem = Conic(sys.argv[1])
a, b = problem.constraints(upper=True)
cones = [CONES[block.cone](block.size) for block in problem.blocks]
settings = clarabel.DefaultSettings()
p = csc_matrix(np.triu(problem.p))
solution = clarabel.DefaultSolver(
    p, problem.q, csc_matrix(a), b, cones, settings
).solve()
print(solution.status)
claim = CLAIMS.get(str(solution.status), "unknown")
problem.answer(sys.argv[2], claim, solution.obj_val, solution.x)
