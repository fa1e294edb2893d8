# PostgreSQL with PostGIS and minstation: docker build -t minstation .
ARG BASE=docker.io/postgis/postgis:17-3.5
ARG RUST=docker.io/library/rust:1.95.0-slim

FROM $RUST AS rust

# The extension is built on the image that it will run on, so that it fits its libraries.
FROM $BASE AS build
COPY --from=rust /usr/local/cargo /usr/local/cargo
COPY --from=rust /usr/local/rustup /usr/local/rustup
ENV CARGO_HOME=/usr/local/cargo RUSTUP_HOME=/usr/local/rustup PATH=/usr/local/cargo/bin:$PATH
RUN apt-get update && apt-get install -y --no-install-recommends ca-certificates make
WORKDIR /minstation
COPY . .
RUN make package PG_CONFIG=/usr/lib/postgresql/$PG_MAJOR/bin/pg_config

FROM $BASE
COPY --from=build /minstation/target/package/ /
COPY README.md LICENSE-APACHE LICENSE-MIT /usr/share/doc/minstation/
