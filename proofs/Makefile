# `make` builds the library Proxpath from the files listed in _CoqProject.
# `make Folder/File.vo` builds one file and what it needs.
# `make check` also audits the assumptions and runs coqchk.
# `make verifier` extracts ../target/proxpath-verify.

.PHONY: all check verifier clean FORCE

all: CoqMakefile
	$(MAKE) --no-print-directory -f CoqMakefile

check: all
	sh check-fails.sh
	sh check.sh

%.vo: CoqMakefile FORCE
	$(MAKE) --no-print-directory -f CoqMakefile $@

VERIFIER := ../target/proxpath-verify
SCRATCH := ../target/verifier

verifier: $(VERIFIER)

$(VERIFIER): Verifier/Extract.vo Verifier/gmp.ml Verifier/main.ml Verifier/link.mk
	rm -rf $(SCRATCH) && mkdir -p $(SCRATCH)
	cp Verifier/*.ml $(SCRATCH)
	echo 'Require Import Proxpath.Verifier.Extract. Separate Extraction verify verify_run.' > $(SCRATCH)/Run.v
	cd $(SCRATCH) && coqc -w none -Q "$(CURDIR)" Proxpath Run.v && rm *.mli
	$(MAKE) --no-print-directory -C $(SCRATCH) -f "$(CURDIR)/Verifier/link.mk"

clean: CoqMakefile
	$(MAKE) --no-print-directory -f CoqMakefile cleanall
	rm -f CoqMakefile CoqMakefile.conf

CoqMakefile: _CoqProject
	coq_makefile -f $< -o $@
