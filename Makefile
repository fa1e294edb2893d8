# Every target does its own set-up. See README.md.

PG_CONFIG ?= /usr/lib/postgresql/15/bin/pg_config
export PG_CONFIG

# The demo's options reach its script as they were typed, even with a $ in them.
DEMO_OPTIONS := FILE RANGE SRID LAYER WATER OUT OBSTACLES AIRSPACE SIGHT GAP MISSIONS AIRCRAFT
$(foreach option,$(DEMO_OPTIONS),$(eval export DEMO_$(option) := $$(value $(option))))
unexport $(DEMO_OPTIONS)

PYTHON := target/venv/bin/python

# Where the stable toolchain is the pinned release, rustup need not fetch that again under its number.
PINNED := $(shell sed -n 's/^channel = "\(.*\)"/\1/p' rust-toolchain.toml)
ifneq ($(filter $(PINNED),$(shell RUSTUP_AUTO_INSTALL=0 rustc +stable --version 2>/dev/null)),)
export RUSTUP_TOOLCHAIN ?= stable
endif

.PHONY: demo cli all install test test-full test-versions lint bench figures deb fuzz package

ifeq ($(value FILE),)
demo: package $(if $(value OBSTACLES)$(value AIRSPACE),cli)
	@scripts/setup server
	@scripts/with-cluster scripts/demo
else
demo: cli
	@scripts/demo
endif

cli:
	@scripts/setup cli
	@cargo build --locked --release -p minstation-cli

all: package

# PGXN's client runs this under sudo after `make all`, and root may have no Rust.
install:
	@scripts/is-built || $(MAKE) --no-print-directory package
	@scripts/install

CRATE_TESTS := cargo test --locked --workspace --exclude minstation --features minstation-geometry/figures
# The command that the server tests run is the one that `cargo test` builds.
test test-full: export MINSTATION_COMMAND := $(CURDIR)/target/debug/minstation
test: export PYTEST_ADDOPTS += -m "not full"
test-full: FULL_SETUP := deb test-full browser
test test-full:
	@scripts/setup build pg-test cli server gdal test $(FULL_SETUP)
	scripts/side-by-side scripts/package '$(CRATE_TESTS) --no-run'
	scripts/side-by-side 'scripts/pg-test; $(CRATE_TESTS)' 'scripts/with-cluster $(PYTHON) -m pytest'

VERSIONS ?= 14 16 17 18
test-versions:
	@scripts/setup build pg-test cli gdal test
	@set -e; for major in $(VERSIONS); do echo "PostgreSQL $$major"; scripts/test-version $$major; done

lint:
	@scripts/setup build cli test lint
	scripts/lint

bench: package $(if $(filter command% region_docks reports,$(or $(ONLY),command)),cli)
	@scripts/setup server gdal bench
	@scripts/with-cluster $(PYTHON) -m bench $(ONLY)

figures: package
	@scripts/setup server browser
	@scripts/with-cluster scripts/figures

deb: package cli
	@scripts/setup deb
	@scripts/deb

fuzz:
	@scripts/setup fuzz
	scripts/fuzz $(SECONDS)

# The release build, laid out under target/package as it is installed.
package:
	@scripts/setup build
	@scripts/package
