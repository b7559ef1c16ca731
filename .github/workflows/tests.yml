# All tests on Linux, and the tests of the hydraulics core, which need no QGIS, on Windows and macOS.
name: Tests

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  plugin:
    name: Plugin on Debian ${{ matrix.debian }}
    runs-on: ubuntu-latest
    container: debian:${{ matrix.debian }}
    timeout-minutes: 45
    strategy:
      fail-fast: false
      matrix:
        debian: [bookworm, trixie] # They have QGIS 3.22 and 3.40.
    env:
      LANG: C.UTF-8
    steps:
      - name: Install git, so that the checkout is a repository that the tests can package
        run: apt-get update -qq && apt-get install -y -qq git ca-certificates
      - uses: actions/checkout@v4
      - name: Run the tests
        run: |
          git config --global --add safe.directory '*'
          scripts/test

  core:
    name: Core on ${{ matrix.system }}
    runs-on: ${{ matrix.system }}
    timeout-minutes: 20
    strategy:
      fail-fast: false
      matrix:
        system: [windows-latest, macos-latest]
    env:
      PYTHONUTF8: "1"
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.12"
      - run: python -m pip install pytest numpy scipy shapely matplotlib
      - name: Run the core's tests, without the options that load QGIS
        run: >-
          python -m pytest -q -o "addopts=--import-mode=importlib --confcutdir=tests"
          tests/hydraulics tests/test_library_names.py
