# Written by awardsite. No run can change this file, so the steps are in .github/actions/, which Update rewrites.
# The issue's text is read from GitHub's event file by awardsite, and never reaches a shell.
name: Change

on:
  issues:
    types: [opened, edited]
  # For commands such as /withdraw. Only the default branch's code runs, pull requests are left out, and awardsite
  # asks GitHub whether the commenter may push.
  issue_comment: # zizmor: ignore[dangerous-triggers]
    types: [created]

permissions: {}

env:
  AWARDSITE_VARIABLES: ${{ toJSON(vars) }} # an action cannot read them by itself

jobs:
  change:
    name: Check and save the change
    if: >-
      github.event.issue.state == 'open' && !github.event.issue.pull_request
      && contains(github.event.issue.body, '### Change to the site')
      && (github.event_name == 'issues' || startsWith(github.event.comment.body, '/')
      || contains(github.event.comment.body, '/withdraw'))
    runs-on: ${{ vars.AWARDSITE_RUNNER || 'ubuntu-latest' }}
    timeout-minutes: 90
    # One group for each issue and person, so that nobody else's comment cancels the organiser's waiting run.
    concurrency:
      group: change-${{ github.event.issue.number }}-${{ github.event.sender.id }}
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
      - id: work
        uses: ./.github/actions/change
        with:
          spare: ${{ secrets.AWARDSITE_SPARE }}
      - id: report
        if: always()
        uses: ./.github/actions/report
        with:
          status: ${{ job.status }}

  publish:
    needs: change
    if: ${{ !cancelled() && needs.change.outputs.publish == 'true' }}
    # actionlint:ignore-next-line cache-operation -- this run is meant to read the caches and not fill them
    uses: ./.github/workflows/publish.yml
    cache-mode: read # anyone can start this run
    secrets:
      AWARDSITE_SPARE: ${{ secrets.AWARDSITE_SPARE }}
    permissions:
      contents: write # to commit new diploma numbers
      pages: write # to deploy
      id-token: write # to prove to Pages which workflow deploys
      issues: write # to tell the organiser and those who sent logs
      actions: write # to wake the schedules after GitHub has put them to sleep

  untold:
    needs: change
    if: ${{ failure() && needs.change.result == 'failure' && needs.change.outputs.told != 'success' }}
    uses: ./.github/workflows/report.yml
    cache-mode: none
    with:
      job: change
    permissions:
      contents: read
      issues: write # to tell the organiser
      actions: read # to learn why the job failed
