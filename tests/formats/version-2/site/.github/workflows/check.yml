# Written by awardsite; `awardsite workflows` writes it again.
name: Check

on:
  pull_request:

permissions: {}

concurrency:
  group: check-${{ github.ref }}
  cancel-in-progress: true

jobs:
  check:
    name: Check the rules and the logs
    runs-on: ubuntu-latest
    timeout-minutes: 30
    permissions:
      contents: read
    steps:
      - uses: actions/checkout@3d3c42e5aac5ba805825da76410c181273ba90b1 # v7.0.1
        with:
          persist-credentials: false
          fetch-depth: 0 # to notice diploma numbers that a change would lose
      - uses: ./.github/actions/builder
      - name: Check
        run: awardsite github check
