# Written by awardsite; `awardsite workflows` writes it again.
# Publishes when an event or its diplomas open or close. Run by hand, it publishes in any case.
# It is a file of its own, since GitHub switches off the whole of a scheduled workflow after 60 quiet days.
name: Calendar

on:
  schedule:
    - cron: "7 * * * *"
  workflow_dispatch:

permissions: {}

concurrency:
  group: calendar
  cancel-in-progress: false

jobs:
  calendar:
    name: Publish if a date has passed
    runs-on: ubuntu-latest
    timeout-minutes: 10
    permissions:
      contents: write # Pages deploys a commit only once, so a new one is made
      actions: write # to start the Publish workflow
    steps:
      - uses: actions/checkout@3d3c42e5aac5ba805825da76410c181273ba90b1 # v7.0.1
        with:
          persist-credentials: true
      - uses: actions/setup-python@5fda3b95a4ea91299a34e894583c3862153e4b97 # v7.0.0
        with:
          python-version: "3.11"
      - name: Install the pinned builder
        run: python -m pip install --quiet -r .github/builder/requirements.txt
      - name: Look at the dates
        run: awardsite github calendar
        env:
          GITHUB_TOKEN: ${{ github.token }}
