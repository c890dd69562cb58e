# Builds the wheels and the binaries of a release, and keeps them as artifacts of the run. It publishes
# nothing. This workflow has not been run yet.
name: Release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { runner: ubuntu-22.04, name: linux-x86_64 }
          - { runner: ubuntu-22.04-arm, name: linux-aarch64 }
          - { runner: windows-latest, name: windows-x86_64 }
          - { runner: macos-latest, name: macos-arm64 }
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 60
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.10"
      - run: rustup toolchain install
      - name: Build the binary
        run: |
          cargo install --locked --no-track --path crates/cli --root dist --target-dir target
          cp LICENSE-APACHE LICENSE-MIT dist
      - name: Build the wheel
        run: |
          pip install "maturin>=1.9.4,<2"
          maturin build --release --locked --manifest-path crates/python/Cargo.toml --out dist
      - name: Solve the example with each
        run: |
          dist/bin/pathshop solve fixtures/railway/railway.json -o binary.html
          pip install --no-index --find-links dist pathshop
          pathshop solve fixtures/railway/railway.json -o wheel.html
      - uses: actions/upload-artifact@v4
        with:
          name: pathshop-${{ matrix.name }}
          path: dist
