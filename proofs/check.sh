#!/bin/sh
# Checks that the built library in the current directory rests on nothing of
# its own: no unfinished proof, and no assumption beyond those in axioms.txt.
set -eu
export LC_ALL=C

fail() {
    echo "proofs: $1" >&2
    exit 1
}

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
files=$(grep '\.v$' _CoqProject)
modules=$(echo "$files" | sed 's|\.v$||; s|/|.|g; s|^|Proxpath.|')

unlisted=$(find . -name '*.v' | sed 's|^\./||' | grep -vxF "$files" || true)
[ -z "$unlisted" ] || fail "not in _CoqProject, so never checked: $unlisted"

escapes='Admitted|Admit|admit|give_up|Axioms?|Parameters?|Conjectures?|bypass_check'
if grep -nwE "$escapes|Unset +(Guard|Positivity|Universe) +Checking" $files; then
    fail "the lines above leave a proof unfinished or add an axiom"
fi

# One term that mentions every theorem and lemma, so that the library is walked once.
for module in $modules; do
    file=$(echo "${module#Proxpath.}" | tr . /).v
    sed -nE "s/^(Theorem|Corollary|Lemma) +([A-Za-z0-9_']+).*/let _ := @$module.\2 in/p" "$file"
done > "$scratch/theorems"
[ -s "$scratch/theorems" ] || fail "no theorem found"
{
    echo "Require" $modules "."
    echo "Definition everything :=" && cat "$scratch/theorems" && echo "I."
    echo "Print Assumptions everything."
} > "$scratch/Assumptions.v"
coqc -Q . Proxpath "$scratch/Assumptions.v" > "$scratch/printed"
grep -qE '^(Axioms:|Closed under the global context)' "$scratch/printed" ||
    fail "Print Assumptions gave no answer"
sed -E '/^(Axioms:|Closed under| |$)/d; s/ .*//' "$scratch/printed" | sort -u > "$scratch/used"
extra=$(grep -vxEf axioms.txt "$scratch/used" || true)
[ -z "$extra" ] || fail "assumptions that are not in axioms.txt:
$extra"
echo "proofs: $(wc -l < "$scratch/theorems") theorems and lemmas assume only what axioms.txt lists"

# -norec: the project's own files are rechecked, the installed libraries are not.
coqchk -silent -bytecode-compiler yes -Q . Proxpath $(printf -- '-norec %s ' $modules)
echo "proofs: coqchk accepts all $(echo "$modules" | wc -l) files"
