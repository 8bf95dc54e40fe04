# Each target first installs PARI, gp and libclang if they are missing. Only `test` and `lint` need Python.

PREFIX ?= $(HOME)/.local
SHIMURA = cargo run --release --locked --quiet --
TARGET = $(or $(CARGO_TARGET_DIR),target)
LINTERS = $(TARGET)/linters/bin

.PHONY: run build test lint bench install pages dependencies python

run: build
	@$(SHIMURA) kurihara

build: dependencies
	cargo build --release --locked

test: dependencies python
	cargo test --workspace --locked
	SHIMURA="$(TARGET)/debug/shimura" PYTHONPATH=python python3 -m unittest discover --start-directory python/tests

lint: dependencies $(LINTERS)/mypy
	$(LINTERS)/ruff format --check python
	$(LINTERS)/ruff check python
	$(LINTERS)/mypy
	cargo fmt --all --check
	cargo fmt --manifest-path fuzz/Cargo.toml --check
	cargo check --workspace --locked
	cargo clippy --workspace --all-targets --locked -- -D warnings
	cargo clippy --manifest-path fuzz/Cargo.toml --target-dir target/fuzz -- -D warnings
	RUSTDOCFLAGS="-D warnings" cargo doc --workspace --no-deps --locked

# PARTS chooses among the parts that docs/performance.md names. BASELINE names GP scripts to time on the same work.
bench: dependencies
	BASELINE="$(BASELINE)" cargo bench --locked --bench targets -- $(PARTS)

# The program, its manual page, its shell completions and the GP scripts.
install: build
	cargo install --locked --path . --root "$(PREFIX)"
	cd "$(PREFIX)" && mkdir -p share/man/man1 share/bash-completion/completions share/zsh/site-functions \
		share/fish/vendor_completions.d share/shimura
	cd "$(PREFIX)" && bin/shimura man > share/man/man1/shimura.1 \
		&& bin/shimura completions bash > share/bash-completion/completions/shimura \
		&& bin/shimura completions zsh > share/zsh/site-functions/_shimura \
		&& bin/shimura completions fish > share/fish/vendor_completions.d/shimura.fish
	cp gp-scripts/*.gp "$(PREFIX)/share/shimura"

# The parts of the manual that the program writes.
pages: build
	cargo run --release --locked --quiet --example hyperelliptic > docs/hyperelliptic-curves.md
	$(SHIMURA) fibre 55 --prime 5 --format svg > docs/fibre-55.svg
	$(SHIMURA) fibre 35/5 --prime 7 --blow-down --format svg > docs/fibre-35-5.svg

dependencies:
	@scripts/install-dependencies

python:
	@scripts/install-dependencies python

$(LINTERS)/mypy: | python
	python3 -m venv $(TARGET)/linters
	$(LINTERS)/pip install --quiet ruff==0.17.8 mypy==2.5.0
