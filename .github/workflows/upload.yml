# Written by awardsite; `awardsite workflows` writes it again.
# The issue's text is read from GitHub's event file by awardsite, and never reaches a shell.
name: Upload

on:
  issues:
    types: [opened, edited]
  # For /approve. Only the default branch's code runs, pull requests are left out, and awardsite asks GitHub
  # whether the commenter may push.
  issue_comment: # zizmor: ignore[dangerous-triggers]
    types: [created]

permissions: {}

jobs:
  upload:
    name: File the log
    if: >-
      github.event.issue.state == 'open' && !github.event.issue.pull_request
      && contains(github.event.issue.body, '### Log file')
      && (github.event_name == 'issues' || contains(github.event.comment.body, '/approve'))
    runs-on: ubuntu-latest
    timeout-minutes: 30
    # One group for each issue: in a shared one, a third upload would cancel the second.
    concurrency:
      group: upload-${{ github.event.issue.number }}
      cancel-in-progress: false
    permissions:
      contents: write # to commit the contacts
      issues: write # to reply, and to tell the organiser
    outputs:
      changed: ${{ steps.file.outputs.changed }}
    steps:
      - uses: actions/checkout@3d3c42e5aac5ba805825da76410c181273ba90b1 # v7.0.1
        with:
          persist-credentials: true
      - uses: ./.github/actions/builder
      - id: file
        name: File the log and reply
        run: awardsite github upload --same-run
        env:
          GITHUB_TOKEN: ${{ github.token }}
      - if: failure() || cancelled()
        uses: ./.github/actions/report
        with:
          status: ${{ job.status }}

  publish:
    needs: upload
    if: ${{ !cancelled() && needs.upload.outputs.changed == 'true' }}
    # actionlint:ignore-next-line cache-operation -- this run is meant to read the caches and not fill them
    uses: ./.github/workflows/publish.yml
    cache-mode: read # anyone can start this run
    permissions:
      contents: write # to commit new diploma numbers
      pages: write # to deploy
      id-token: write # to prove to Pages which workflow deploys
      issues: write # to tell the organiser and those who sent logs
      actions: write # to wake the calendar after GitHub has put it to sleep
