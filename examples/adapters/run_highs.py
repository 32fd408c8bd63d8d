"""HiGHS at its defaults. Needs `pip install highspy`.

proxpath fuzz --format mps --solver 'python3 examples/adapters/run_highs.py {problem} {answer}'
"""

import json
import sys
from pathlib import Path
from typing import Any

from highspy import Highs, HighsModelStatus, HighsStatus

CLAIMS = {
    HighsModelStatus.kOptimal: "optimal",
    HighsModelStatus.kInfeasible: "infeasible",
    HighsModelStatus.kUnbounded: "unbounded",
    HighsModelStatus.kUnboundedOrInfeasible: "infeasible_or_unbounded",
}

highs = Highs()
answer: dict[str, Any] = {"status": "unknown"}
# HiGHS warns when it drops tiny entries. What it then solves is another problem.
if highs.readModel(sys.argv[1]) == HighsStatus.kOk:
    highs.run()
    answer["status"] = CLAIMS.get(highs.getModelStatus(), "unknown")
if answer["status"] == "optimal":
    answer |= {
        "objective": highs.getObjectiveValue(),
        "x": highs.getSolution().col_value,
    }
print(highs.modelStatusToString(highs.getModelStatus()))
Path(sys.argv[2]).write_text(json.dumps(answer) + "\n")
