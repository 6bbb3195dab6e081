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
        uses: ./.github/actions/kind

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
      - uses: ./.github/actions/tests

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
      - uses: ./.github/actions/tests
        with:
          chrome: ${{ matrix.chrome }}

  release:
    name: Tag the version, if its number has risen
    needs: [source, tests]
    if: needs.source.outputs.kind == 'source' && github.event_name == 'push'
    runs-on: ubuntu-latest
    timeout-minutes: 10
    permissions:
      contents: write # to push the tag
    steps:
      - uses: actions/checkout@3d3c42e5aac5ba805825da76410c181273ba90b1 # v7.0.1
        with:
          persist-credentials: true
      - run: python3 -m tools.release
