# Written by awardsite. No run can change this file, so the steps are in .github/actions/, which Update rewrites.
# Tries the mailbox and each online logbook, and names what is wrong. It files nothing.
name: Test collecting

on:
  workflow_dispatch:

permissions: {}

env:
  AWARDSITE_VARIABLES: ${{ toJSON(vars) }} # an action cannot read them by itself

jobs:
  test:
    name: Try the mailbox and the sources
    runs-on: ${{ vars.AWARDSITE_RUNNER || 'ubuntu-latest' }}
    timeout-minutes: 30
    concurrency:
      group: collect-test
      cancel-in-progress: true
    permissions:
      contents: read
      issues: write # to tell the organiser
      actions: read # to read the wait timer
    steps:
      - uses: actions/checkout@3d3c42e5aac5ba805825da76410c181273ba90b1 # v7.0.1
        with:
          persist-credentials: false
      - id: work
        uses: ./.github/actions/collect-test
        with:
          mail-password: ${{ secrets.AWARDSITE_MAIL_PASSWORD }}
          organiser: ${{ secrets.AWARDSITE_ORGANISER }}
          sources: ${{ secrets.AWARDSITE_SOURCES }}
          spare: ${{ secrets.AWARDSITE_SPARE }}
