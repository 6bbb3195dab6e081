# Written by awardsite. No run can change this file, so the steps are in .github/actions/, which Update rewrites.
# Publishes when a date has passed or the live site is behind. Run by hand, it publishes in any case.
# It is a file of its own, since GitHub switches off the whole of a scheduled workflow after 60 quiet days.
name: Calendar

on:
  schedule:
    - cron: "7 * * * *"
  workflow_dispatch:

permissions: {}

env:
  AWARDSITE_VARIABLES: ${{ toJSON(vars) }} # an action cannot read them by itself
  AWARDSITE_LIVE_URL: ${{ vars.AWARDSITE_LIVE_URL }}

jobs:
  calendar:
    name: See if the site is up to date
    runs-on: ${{ vars.AWARDSITE_RUNNER || 'ubuntu-latest' }}
    timeout-minutes: 30
    concurrency:
      group: calendar
      cancel-in-progress: false
    permissions:
      contents: write # to commit
      issues: write # to reply, and to tell the organiser
      pages: read # to learn the site's address
      actions: write # to start and wake workflows
    outputs:
      publish: ${{ steps.work.outputs.publish }}
      told: ${{ steps.report.outcome }}
    steps:
      - uses: actions/checkout@3d3c42e5aac5ba805825da76410c181273ba90b1 # v7.0.1
        with:
          ref: ${{ github.ref }}
          persist-credentials: true
          # site_builder exists only in awardsite's own repository, which has no watch.zip.
          sparse-checkout: |
            /.github/
            /site_builder/
            /site.toml
            /events/*/event.toml
          sparse-checkout-cone-mode: false
      - id: work
        uses: ./.github/actions/calendar
        with:
          spare: ${{ secrets.AWARDSITE_SPARE }}
      - id: report
        if: always()
        uses: ./.github/actions/report
        with:
          status: ${{ job.status }}

  publish:
    needs: calendar
    if: ${{ !cancelled() && needs.calendar.outputs.publish == 'true' }}
    uses: ./.github/workflows/publish.yml
    secrets:
      AWARDSITE_SPARE: ${{ secrets.AWARDSITE_SPARE }}
    permissions:
      contents: write # to commit new diploma numbers
      pages: write # to deploy
      id-token: write # to prove to Pages which workflow deploys
      issues: write # to tell the organiser and those who sent logs
      actions: write # to wake the schedules after GitHub has put them to sleep

  untold:
    needs: calendar
    if: ${{ failure() && needs.calendar.result == 'failure' && needs.calendar.outputs.told != 'success' }}
    uses: ./.github/workflows/report.yml
    cache-mode: none
    with:
      job: calendar
    permissions:
      contents: read
      issues: write # to tell the organiser
      actions: read # to learn why the job failed
