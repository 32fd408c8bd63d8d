# Run in the folder of the extracted files. It compiles only what main.ml needs: extraction also writes out
# Coq's own big numbers, which Extract.v has replaced.

OCAMLOPT := ocamlfind ocamlopt -w -a -inline 50 -package zarith,unix

../proxpath-verify: main.cmx
	$(OCAMLOPT) -linkpkg $$(ocamlfind ocamldep -sort $$(ls *.cmx | sed 's/cmx$$/ml/') | sed 's/\.ml/.cmx/g') -o $@

%.cmx: %.ml
	@$(OCAMLOPT) -c $<

depend:
	ocamlfind ocamldep -native *.ml > $@

include depend
