#!/bin/sh
# Shows that check.sh can fail: it passes a sound library, and names the fault in each unsound one.
set -eu

here=$(cd "$(dirname "$0")" && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# library TEXT: builds a library of one file, in a directory of its own.
library() {
    cd "$(mktemp -d "$scratch/XXXXXX")"
    cp "$here/axioms.txt" .
    printf -- '-Q . Proxpath\nOne.v\n' > _CoqProject
    echo "$1" > One.v
    coqc -w none -Q . Proxpath One.v
}

# rejected WORDS: the check fails here, and says WORDS.
rejected() {
    if sh "$here/check.sh" > said 2>&1 || ! grep -q "$1" said; then
        cat One.v said
        echo "proofs: the check should have failed with \"$1\"" >&2
        exit 1
    fi
}

library 'Theorem fine : True. Proof. exact I. Qed.'
sh "$here/check.sh" > /dev/null
touch Forgotten.v
rejected 'never checked'

library 'Theorem wrong : False. Proof. Admitted.'
rejected 'unfinished'

library 'Theorem fine : True. Proof. exact I. Qed. Axiom wrong : False.'
rejected 'add an axiom'

# Outside a section a hypothesis is an axiom, which only Print Assumptions sees.
library 'Hypothesis cheat : False.
Lemma wrong : False. Proof. exact cheat. Qed.'
rejected 'cheat'

echo "proofs: the check rejects each of 4 planted faults"
