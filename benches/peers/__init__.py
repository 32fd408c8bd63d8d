"""The peers that have a Python interface. Each run is a process of its own, which prints one JSON object."""

import json


def report(solved: bool, status: str, seconds: float, objective: float) -> None:
    """Prints what the harness reads. The time is the solver's alone, without Python's start or the model's building."""
    print(
        json.dumps(
            {
                "solved": solved,
                "status": status,
                "seconds": seconds,
                "objective": objective,
            }
        )
    )
