name: Tests

on:
  push:
    branches: [main]
  pull_request:

permissions: {}

concurrency:
  group: tests-${{ github.ref }}
  cancel-in-progress: true

jobs:
  # A club's copy of this repository runs no tests. It keeps this file, since a run cannot delete a workflow.
  source:
    name: Look for the source
    runs-on: ubuntu-latest
    timeout-minutes: 5
    permissions:
      contents: read
    outputs:
      kind: ${{ steps.kind.outputs.kind }}
    steps:
      - uses: actions/checkout@3d3c42e5aac5ba805825da76410c181273ba90b1 # v7.0.1
        with:
          persist-credentials: false
          sparse-checkout: |
            .github
            site_builder
      - id: kind
        name: See what kind of repository this is
        run: python3 -m site_builder.github.status.watch kind
        env:
          PYTHONPATH: .github/builder/watch.zip
          GITHUB_TOKEN: ${{ github.token }}

  tests:
    name: Lint and test
    needs: source
    if: needs.source.outputs.kind == 'source'
    runs-on: ubuntu-latest
    timeout-minutes: 45
    permissions:
      contents: read
    steps:
      - uses: actions/checkout@3d3c42e5aac5ba805825da76410c181273ba90b1 # v7.0.1
        with:
          persist-credentials: false
      - uses: actions/setup-python@5fda3b95a4ea91299a34e894583c3862153e4b97 # v7.0.0
        with:
          python-version: "3.11"
      - run: .ci/run

  other-systems:
    name: Test on ${{ matrix.system }}
    needs: source
    if: needs.source.outputs.kind == 'source'
    strategy:
      fail-fast: false
      matrix:
        system: [windows-latest, macos-latest, macos-26-intel]
        include:
          - chrome: /Applications/Google Chrome.app/Contents/MacOS/Google Chrome
          - system: windows-latest
            chrome: C:/Program Files/Google/Chrome/Application/chrome.exe
    runs-on: ${{ matrix.system }}
    timeout-minutes: 60
    permissions:
      contents: read
    steps:
      - uses: actions/checkout@3d3c42e5aac5ba805825da76410c181273ba90b1 # v7.0.1
        with:
          persist-credentials: false
      - uses: actions/setup-python@5fda3b95a4ea91299a34e894583c3862153e4b97 # v7.0.0
        with:
          python-version: "3.13"
      - name: Install the programs that read PDF files
        if: runner.os == 'macOS'
        run: brew install qpdf poppler
      - name: Build the sample site
        run: python tools/run.py build
      - name: Test
        run: python tools/run.py test
        env:
          # So that a test skips if its program is missing, as Dovecot is. The job on Linux lets none skip.
          CI: ""
          CHROMIUM: ${{ matrix.chrome }}
