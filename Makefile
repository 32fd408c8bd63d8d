# Each target installs what it lacks, and says so: see scripts/with.

WITH := scripts/with
PYTHON_SOURCES := $(shell find . -name target -prune -o -name '.?*' -prune -o -name '*.py' -print -o -name '*.pyi' -print)

.PHONY: run test lint proofs verifier bench

run:
	@$(WITH) rust -- cargo run --locked --release -- solve --example cycle5 --digits 30

# With --workspace, the dependencies get the features that the wheel needs, and are compiled once.
test: proofs verifier
	@$(WITH) coq -- $(MAKE) -C proofs check
	@$(WITH) rust coq -- cargo test --locked --workspace
	@$(WITH) rust -- cargo test --locked --workspace --examples
	@$(WITH) rust python-tests -- python -m pytest --quiet
	@$(WITH) python -- python3 -m unittest benches.tests

# mypy sees the sources alone, so that its verdict does not hang on which solvers are installed.
lint:
	@$(WITH) rust lints -- cargo fmt --check
	@$(WITH) rust lints -- cargo clippy --locked --workspace --all-targets -- -D warnings
	@$(WITH) rust lints -- cargo clippy --locked --lib --no-default-features -- -D warnings
	@$(WITH) python-lints -- ruff check --cache-dir target/ruff $(PYTHON_SOURCES)
	@$(WITH) python-lints -- ruff format --check --cache-dir target/ruff $(PYTHON_SOURCES)
	@$(WITH) python-lints -- mypy --cache-dir target/mypy --no-site-packages --ignore-missing-imports \
		--disallow-untyped-defs --explicit-package-bases $(filter-out ./python/tests/%,$(PYTHON_SOURCES))

proofs:
	@$(WITH) coq -- $(MAKE) -C proofs

verifier:
	@$(WITH) coq ocaml -- $(MAKE) -C proofs verifier

bench:
	@$(WITH) rust -- cargo build --locked --release --workspace --bin proxpath
	@$(WITH) rust peers $(if $(filter netlib,$(BENCH)),soplex) -- python -m benches $(BENCH)
