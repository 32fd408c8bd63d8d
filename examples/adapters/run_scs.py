"""SCS at its defaults, which aim at 1e-4; a third argument sets that. Needs `pip install scs`.

proxpath fuzz --family lp,qp,socp,sdp,maxcut --tol 1e-2 \
    --solver 'python3 examples/adapters/run_scs.py {problem} {answer}'
"""

import sys

import numpy as np
import scs
from conic import Conic
from scipy.sparse import csc_matrix

ORDER = ["zero", "nonnegative", "lorentz", "psd", "exp"]
# The "inaccurate" statuses claim nothing.
CLAIMS = {
    scs.SOLVED: "optimal",
    scs.INFEASIBLE: "infeasible",
    scs.UNBOUNDED: "dual_infeasible",
}

problem = Conic(sys.argv[1])
problem.blocks.sort(key=lambda block: ORDER.index(block.cone))
a, b = problem.constraints(upper=False)
zero, nonnegative, lorentz, psd, exp = (
    [block.size for block in problem.blocks if block.cone == cone] for cone in ORDER
)
cones = {"z": sum(zero), "l": sum(nonnegative), "q": lorentz, "s": psd, "ep": len(exp)}
data = {"P": csc_matrix(np.triu(problem.p)), "A": csc_matrix(a), "b": b, "c": problem.q}
eps = float(sys.argv[3]) if len(sys.argv) > 3 else 1e-4
solution = scs.SCS(data, cones, eps_abs=eps, eps_rel=eps).solve()
info = solution["info"]
print(info["status"])
claim = CLAIMS.get(info["status_val"], "unknown")
problem.answer(sys.argv[2], claim, info["pobj"], solution["x"])
