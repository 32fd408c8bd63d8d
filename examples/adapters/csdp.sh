#!/bin/sh
# proxpath fuzz --format sdpa --solver 'examples/adapters/csdp.sh {problem} {answer}'
#
# CSDP's solution file has no status, so this takes it from the exit status. CSDP calls the file's problem its dual.
csdp "$1" "$2"
code=$?
case $code in
0) exit 0 ;;
1) status=dual_infeasible ;;
2) status=infeasible ;;
# Reduced accuracy, a stall or a limit; from 200, an input that it refuses.
[3-9] | 20?) status=unknown ;;
*) rm -f "$2"; exit $code ;;
esac
echo "CSDP's exit status was $code"
echo "{\"status\": \"$status\"}" >"$2"
