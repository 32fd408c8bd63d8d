# Each target installs what it lacks, and says so: see scripts/with.

WITH := scripts/with
PYTHON_SOURCES := $(shell find . -name target -prune -o -name '.?*' -prune -o -name '*.py' -print)

.PHONY: run test lint proofs bench

run:
	@$(WITH) rust -- cargo run --locked --release -- solve --example cycle5 --digits 30

test: proofs
	@$(WITH) coq -- $(MAKE) -C proofs check
	@$(WITH) rust coq -- cargo test --locked
	@$(WITH) rust -- cargo test --locked --examples
	@$(WITH) python -- python3 -m unittest benches.tests

# mypy sees the sources alone, so that its verdict does not hang on which solvers are installed.
lint:
	@$(WITH) rust lints -- cargo fmt --check
	@$(WITH) rust lints -- cargo clippy --locked --all-targets -- -D warnings
	@$(WITH) rust lints -- cargo clippy --locked --lib --no-default-features -- -D warnings
	@$(WITH) python-lints -- ruff check --cache-dir target/ruff $(PYTHON_SOURCES)
	@$(WITH) python-lints -- ruff format --check --cache-dir target/ruff $(PYTHON_SOURCES)
	@$(WITH) python-lints -- mypy --cache-dir target/mypy --no-site-packages --ignore-missing-imports \
		--disallow-untyped-defs --explicit-package-bases $(PYTHON_SOURCES)

proofs:
	@$(WITH) coq -- $(MAKE) -C proofs

bench:
	@$(WITH) rust -- cargo build --locked --release
	@$(WITH) rust peers $(if $(filter netlib,$(BENCH)),soplex) -- python -m benches $(BENCH)
