"""An adapter as a command, for `proxpath fuzz --solver`."""

import argparse
import json
from pathlib import Path
from typing import Any

from .. import Problem, adapters


def setting(text: str) -> tuple[str, Any]:
    key, value = text.split("=", 1)
    try:
        return key, json.loads(value)
    except ValueError:
        return key, value


def main() -> None:
    parser = argparse.ArgumentParser("python -m proxpath.adapters", description=__doc__)
    parser.add_argument("solver", choices=adapters.__all__)
    parser.add_argument("problem", type=Path, help="a problem file, in any format")
    parser.add_argument("answer", type=Path, help="the JSON file to write")
    parser.add_argument("settings", type=setting, nargs="*", metavar="SETTING=VALUE")
    given = parser.parse_args()
    try:
        problem = Problem.read(given.problem)
        answer = getattr(adapters, given.solver)(problem, **dict(given.settings))
        print(answer.pop("solver_status"))
        del answer["solver_objective"], answer["seconds"]
        given.answer.write_text(json.dumps(answer, default=list) + "\n")
    except (ImportError, OSError, ValueError) as error:
        # 127 tells `proxpath fuzz` that the solver could not be started.
        parser.exit(127 if isinstance(error, ImportError) else 2, f"error: {error}\n")


if __name__ == "__main__":
    main()
