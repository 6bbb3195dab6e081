# Written by awardsite; `awardsite workflows` writes it again.
# The issue's text is read from GitHub's event file by awardsite, and never reaches a shell.
name: Change

on:
  issues:
    types: [opened, edited]
  # For /withdraw. Only the default branch's code runs, pull requests are left out, and awardsite asks GitHub
  # whether the author and the commenter may push.
  issue_comment: # zizmor: ignore[dangerous-triggers]
    types: [created]

permissions: {}

jobs:
  change:
    name: Check and save the change
    if: >-
      github.event.issue.state == 'open' && !github.event.issue.pull_request
      && contains(github.event.issue.body, '### Change to the site')
      && (github.event_name == 'issues' || contains(github.event.comment.body, '/withdraw'))
    runs-on: ubuntu-latest
    timeout-minutes: 45
    # One group for each issue and person, so that nobody else's comment cancels the organiser's waiting run.
    concurrency:
      group: change-${{ github.event.issue.number }}-${{ github.event.sender.id }}
      cancel-in-progress: false
    permissions:
      contents: write # to commit the change
      issues: write # to reply, and to tell the organiser
    outputs:
      changed: ${{ steps.save.outputs.changed }}
    steps:
      - uses: actions/checkout@3d3c42e5aac5ba805825da76410c181273ba90b1 # v7.0.1
        with:
          persist-credentials: true
      - uses: ./.github/actions/builder
      - id: save
        name: Save the change and reply
        run: awardsite github change
        env:
          GITHUB_TOKEN: ${{ github.token }}
      - if: always()
        uses: ./.github/actions/report
        with:
          status: ${{ job.status }}

  publish:
    needs: change
    if: ${{ !cancelled() && needs.change.outputs.changed == 'true' }}
    # actionlint:ignore-next-line cache-operation -- this run is meant to read the caches and not fill them
    uses: ./.github/workflows/publish.yml
    cache-mode: read # anyone can start this run
    permissions:
      contents: write # to commit new diploma numbers
      pages: write # to deploy
      id-token: write # to prove to Pages which workflow deploys
      issues: write # to tell the organiser and those who sent logs
      actions: write # to wake the schedules after GitHub has put them to sleep
