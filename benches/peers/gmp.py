"""SDPA-GMP. Usage: python -m benches.peers.gmp FILE.dat-s DIGITS"""

import sys

import sdpap

from . import report


def main(path: str, digits: int) -> None:
    options = {
        "epsilonStar": 10.0**-digits,
        "epsilonDash": 10.0**-digits,
        "mpfPrecision": digits * 20 // 3,
        "maxIteration": 300,
        "numThreads": 1,
        "print": "no",
    }
    _, _, result, times, _ = sdpap.solve(*sdpap.importsdpa(path), options)
    status = result["phasevalue"]
    # The importer turns the file's maximisation into a minimisation.
    report(status == "pdOPT", status, times["sdpa"], -float(result["primalObj"]))


if __name__ == "__main__":
    main(sys.argv[1], int(sys.argv[2]))
