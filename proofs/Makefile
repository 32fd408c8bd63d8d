# `make` builds the library Proxpath from the files listed in _CoqProject.
# `make Folder/File.vo` builds one file and what it needs.
# `make check` also audits the assumptions and runs coqchk.

.PHONY: all check clean FORCE

all: CoqMakefile
	$(MAKE) --no-print-directory -f CoqMakefile

check: all
	sh check-fails.sh
	sh check.sh

%.vo: CoqMakefile FORCE
	$(MAKE) --no-print-directory -f CoqMakefile $@

clean: CoqMakefile
	$(MAKE) --no-print-directory -f CoqMakefile cleanall
	rm -f CoqMakefile CoqMakefile.conf

CoqMakefile: _CoqProject
	coq_makefile -f $< -o $@
