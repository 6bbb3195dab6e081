# Written by awardsite; `awardsite workflows` writes it again.
# Tries the mailbox and each online logbook, and names what is wrong. It files nothing.
name: Test collecting

on:
  workflow_dispatch:

permissions: {}

jobs:
  test:
    name: Try the mailbox and the sources
    runs-on: ubuntu-latest
    timeout-minutes: 30
    concurrency:
      group: collect-test
      cancel-in-progress: true
    permissions:
      contents: read
    steps:
      - uses: actions/checkout@3d3c42e5aac5ba805825da76410c181273ba90b1 # v7.0.1
        with:
          persist-credentials: false
      - uses: ./.github/actions/builder
      - name: Try the mailbox and the sources
        run: awardsite collect --test
        env:
          AWARDSITE_MAIL_PASSWORD: ${{ secrets.AWARDSITE_MAIL_PASSWORD }}
          AWARDSITE_ORGANISER: ${{ secrets.AWARDSITE_ORGANISER }}
          AWARDSITE_SOURCES: ${{ secrets.AWARDSITE_SOURCES }}
