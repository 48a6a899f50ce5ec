name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  # Each part of `.ci/run`, but for `shared`, whose files are not in this repository.
  part:
    name: ${{ matrix.part }}
    runs-on: ubuntu-latest
    # The parts install Debian's packages. The messages in tests/ui/rustc are those of this Rust.
    container: rust:1.95-bookworm
    timeout-minutes: 60
    strategy:
      fail-fast: false
      matrix:
        part: [scripts, tests, lints, hygiene, properties, peers, logos, pygments, old_x86, copies, lowest,
          arm, powerpc, wasm, embedded, oldest_rust, newest_rust, editor, install, fuzz]
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0
      - run: git config --global --add safe.directory '*'
      - run: rustup component add clippy rustfmt
      - run: .ci/run ${{ matrix.part }}
