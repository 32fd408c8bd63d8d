#!/bin/sh
# proxpath fuzz --format sdpa --solver 'examples/adapters/sdpa.sh {problem} {answer}'
#
# SDPA at its default parameters, except that it prints x to 17 digits rather than 4.
work=$(mktemp -d) || exit
trap 'rm -r "$work"' EXIT
cat >"$work/parameters" <<END
100 maxIteration
1.0E-7 epsilonStar
1.0E2 lambdaStar
2.0 omegaStar
-1.0E5 lowerBound
1.0E5 upperBound
0.1 betaStar
0.2 betaBar
0.9 gammaStar
1.0E-7 epsilonDash
%+.16e xPrint
NOPRINT XPrint
NOPRINT YPrint
%+.16e infPrint
END
sdpa -ds "$1" -o "$2" -p "$work/parameters" -numThreads 1 && grep phase.value "$2"
