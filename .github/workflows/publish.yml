# Written by awardsite. No run can change this file, so the steps are in .github/actions/, which Update rewrites.
name: Publish

on:
  push:
    branches: ["**"]
  workflow_dispatch:
  workflow_call:
    secrets:
      AWARDSITE_SPARE:
        required: false

permissions: {}

env:
  AWARDSITE_VARIABLES: ${{ toJSON(vars) }} # an action cannot read them by itself
  AWARDSITE_LIVE_URL: ${{ vars.AWARDSITE_LIVE_URL }}

jobs:
  publish:
    name: Build the site and put it online
    if: github.event_name == 'schedule' || github.ref_name == github.event.repository.default_branch
    runs-on: ${{ vars.AWARDSITE_RUNNER || 'ubuntu-latest' }}
    timeout-minutes: 120
    # Shared by all workflows that call this one. Each job builds the newest commit and answers for all before it,
    # so one that waits may be replaced by a later one.
    concurrency:
      group: publish-${{ github.ref }}
      cancel-in-progress: false
    permissions:
      contents: write # to commit new diploma numbers
      pages: write # to deploy
      id-token: write # to prove to Pages which workflow deploys
      issues: write # to tell the organiser and those who sent logs
      actions: write # to wake the schedules after GitHub has put them to sleep
    environment:
      name: github-pages
      url: ${{ steps.work.outputs.url }}
    outputs:
      told: ${{ steps.report.outcome }}
    steps:
      - uses: actions/checkout@3d3c42e5aac5ba805825da76410c181273ba90b1 # v7.0.1
        with:
          ref: ${{ github.ref }}
          persist-credentials: true
      - id: work
        uses: ./.github/actions/publish
        with:
          spare: ${{ secrets.AWARDSITE_SPARE }}
      - id: report
        if: always()
        uses: ./.github/actions/report
        with:
          status: ${{ job.status }}

  untold:
    needs: publish
    if: ${{ failure() && needs.publish.result == 'failure' && needs.publish.outputs.told != 'success' }}
    uses: ./.github/workflows/report.yml
    cache-mode: none
    with:
      job: publish
    permissions:
      contents: read
      issues: write # to tell the organiser
      actions: read # to learn why the job failed
