# Written by awardsite. No run can change this file, so the steps are in .github/actions/, which Update rewrites.
# Files the logs from the mailbox and the online logbooks while an event takes logs. Run by hand, it collects now.
name: Collect

on:
  schedule:
    - cron: "37 * * * *"
  workflow_dispatch:

permissions: {}

env:
  AWARDSITE_VARIABLES: ${{ toJSON(vars) }} # an action cannot read them by itself

jobs:
  look:
    name: See if an event takes logs
    if: github.event_name == 'schedule' || github.ref_name == github.event.repository.default_branch
    runs-on: ${{ vars.AWARDSITE_RUNNER || 'ubuntu-latest' }}
    timeout-minutes: 20
    permissions:
      contents: write # to commit
      issues: write # to reply, and to tell the organiser
      pages: read # to learn the site's address
      actions: write # to start and wake workflows
    outputs:
      due: ${{ steps.work.outputs.due }}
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
        uses: ./.github/actions/collect-look
        with:
          mail-password: ${{ secrets.AWARDSITE_MAIL_PASSWORD }}
          organiser: ${{ secrets.AWARDSITE_ORGANISER }}
          sources: ${{ secrets.AWARDSITE_SOURCES }}
          spare: ${{ secrets.AWARDSITE_SPARE }}
      - id: report
        if: always()
        uses: ./.github/actions/report
        with:
          status: ${{ job.status }}

  collect:
    name: Collect the logs
    needs: look
    if: needs.look.outputs.due == 'true'
    runs-on: ${{ vars.AWARDSITE_RUNNER || 'ubuntu-latest' }}
    timeout-minutes: 90
    # Each pass does all that is waiting, so one that waits may be replaced by a later one.
    concurrency:
      group: collect
      cancel-in-progress: false
    permissions:
      contents: write # to commit
      issues: write # to reply, and to tell the organiser
      pages: read # to learn the site's address
      actions: write # to start and wake workflows
    outputs:
      publish: ${{ steps.work.outputs.publish }}
      afterwards: ${{ steps.work.outputs.afterwards }}
      again: ${{ steps.work.outputs.again }}
      told: ${{ steps.report.outcome }}
    steps:
      - uses: actions/checkout@3d3c42e5aac5ba805825da76410c181273ba90b1 # v7.0.1
        with:
          ref: ${{ github.ref }}
          persist-credentials: true
      - id: work
        uses: ./.github/actions/collect
        with:
          mail-password: ${{ secrets.AWARDSITE_MAIL_PASSWORD }}
          organiser: ${{ secrets.AWARDSITE_ORGANISER }}
          sources: ${{ secrets.AWARDSITE_SOURCES }}
          spare: ${{ secrets.AWARDSITE_SPARE }}
      - id: report
        if: always()
        uses: ./.github/actions/report
        with:
          status: ${{ job.status }}

  publish:
    needs: collect
    if: ${{ !cancelled() && needs.collect.outputs.publish == 'true' }}
    uses: ./.github/workflows/publish.yml
    secrets:
      AWARDSITE_SPARE: ${{ secrets.AWARDSITE_SPARE }}
    permissions:
      contents: write # to commit new diploma numbers
      pages: write # to deploy
      id-token: write # to prove to Pages which workflow deploys
      issues: write # to tell the organiser and those who sent logs
      actions: write # to wake the schedules after GitHub has put them to sleep

  diplomas:
    name: Send what had to wait for the site
    needs: [collect, publish]
    if: needs.collect.outputs.afterwards == 'true'
    runs-on: ${{ vars.AWARDSITE_RUNNER || 'ubuntu-latest' }}
    timeout-minutes: 60
    permissions:
      contents: write # to commit
      issues: write # to reply, and to tell the organiser
      pages: read # to learn the site's address
      actions: write # to start and wake workflows
    steps:
      - uses: actions/checkout@3d3c42e5aac5ba805825da76410c181273ba90b1 # v7.0.1
        with:
          ref: ${{ github.ref }}
          persist-credentials: true
      - id: work
        uses: ./.github/actions/collect-afterwards
        with:
          mail-password: ${{ secrets.AWARDSITE_MAIL_PASSWORD }}
          organiser: ${{ secrets.AWARDSITE_ORGANISER }}
          sources: ${{ secrets.AWARDSITE_SOURCES }}
          spare: ${{ secrets.AWARDSITE_SPARE }}

  # Only for a repository that has the environment below, with a wait timer of 15 minutes or more.
  # GitHub does the waiting before it gives the job a runner.
  again:
    name: Wait, and start the next run
    needs: collect
    if: ${{ !cancelled() && needs.collect.outputs.again == 'true' }}
    runs-on: ${{ vars.AWARDSITE_RUNNER || 'ubuntu-latest' }}
    timeout-minutes: 20
    environment: collect-timer
    permissions:
      contents: write # to commit
      issues: write # to reply, and to tell the organiser
      pages: read # to learn the site's address
      actions: write # to start and wake workflows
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
        uses: ./.github/actions/collect-again

  untold:
    needs: collect
    if: ${{ failure() && needs.collect.result == 'failure' && needs.collect.outputs.told != 'success' }}
    uses: ./.github/workflows/report.yml
    cache-mode: none
    with:
      job: collect
    permissions:
      contents: read
      issues: write # to tell the organiser
      actions: read # to learn why the job failed

  look-untold:
    needs: look
    if: ${{ failure() && needs.look.result == 'failure' && needs.look.outputs.told != 'success' }}
    uses: ./.github/workflows/report.yml
    cache-mode: none
    with:
      job: look
    permissions:
      contents: read
      issues: write # to tell the organiser
      actions: read # to learn why the job failed
