# Written by awardsite. No run can change this file, so the steps are in .github/actions/, which Update rewrites.
name: Check

on:
  pull_request:

permissions: {}

env:
  AWARDSITE_VARIABLES: ${{ toJSON(vars) }} # an action cannot read them by itself

jobs:
  check:
    name: Check the rules and the logs
    runs-on: ${{ vars.AWARDSITE_RUNNER || 'ubuntu-latest' }}
    timeout-minutes: 60
    concurrency:
      group: check-${{ github.ref }}
      cancel-in-progress: true
    permissions:
      contents: read
    steps:
      - uses: actions/checkout@3d3c42e5aac5ba805825da76410c181273ba90b1 # v7.0.1
        with:
          persist-credentials: false
          fetch-depth: 0 # to notice diploma numbers that a change would lose
      - id: work
        uses: ./.github/actions/check
