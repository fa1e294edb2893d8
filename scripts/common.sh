# shellcheck shell=bash
# What the scripts share. They run from the top of the checkout.
set -euo pipefail

export PG_CONFIG=${PG_CONFIG:-/usr/lib/postgresql/15/bin/pg_config}
# The tests name a build that is quicker to make.
export MINSTATION_COMMAND=${MINSTATION_COMMAND:-$PWD/target/release/minstation}

# Tools and their settings are kept apart from the user's own.
tools=${XDG_CACHE_HOME:-$HOME/.cache}/minstation
export PATH=$tools/bin:$PATH
export PGRX_HOME=$PWD/target/pgrx
export CARGO_PGRX_DISABLE_GC_SECTIONS_WORKAROUND=1

fail() {
    echo "minstation: $*" >&2
    exit 1
}

as_root() {
    if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi
}

pg_major() {
    "$PG_CONFIG" --version | sed -E 's/^PostgreSQL ([0-9]+).*/\1/'
}

# The user's own connection settings must not lead anywhere else.
forget_connection_settings() {
    unset PGHOST PGHOSTADDR PGPORT PGDATABASE PGUSER PGPASSWORD PGSERVICE PGOPTIONS PGCLUSTER PGDATA PGSSLMODE
}

# Sets $stage to a folder that the server can read, and that goes when the script ends.
make_stage() {
    stage=$(mktemp -d)
    trap 'rm -rf "$stage"' EXIT
    chmod 755 "$stage"
    umask 022
}
