# Written by awardsite; `awardsite workflows` writes it again.
# Publishes when a date has passed or the live site is behind. Run by hand, it publishes in any case.
# It is a file of its own, since GitHub switches off the whole of a scheduled workflow after 60 quiet days.
name: Calendar

on:
  schedule:
    - cron: "7 * * * *"
  workflow_dispatch:

permissions: {}

jobs:
  calendar:
    name: See if the site is up to date
    runs-on: ubuntu-latest
    timeout-minutes: 20
    concurrency:
      group: calendar
      cancel-in-progress: false
    permissions:
      contents: read
      pages: read # to learn the site's address
      issues: write # to tell the organiser
    outputs:
      due: ${{ steps.look.outputs.due }}
    steps:
      - uses: actions/checkout@3d3c42e5aac5ba805825da76410c181273ba90b1 # v7.0.1
        with:
          ref: ${{ github.ref }}
          persist-credentials: false
          # site_builder exists only in awardsite's own repository, which has no watch.zip.
          sparse-checkout: |
            .github
            site_builder
      - id: look
        name: Look at the live site
        run: python3 -m site_builder.github.status.watch look
        env:
          PYTHONPATH: .github/builder/watch.zip
          GITHUB_TOKEN: ${{ github.token }}

  publish:
    needs: calendar
    if: ${{ !cancelled() && needs.calendar.outputs.due == 'true' }}
    uses: ./.github/workflows/publish.yml
    permissions:
      contents: write # to commit new diploma numbers
      pages: write # to deploy
      id-token: write # to prove to Pages which workflow deploys
      issues: write # to tell the organiser and those who sent logs
      actions: write # to wake the calendar after GitHub has put it to sleep
