# Written by awardsite; `awardsite workflows` writes it again.
# Files the logs from the mailbox and the online logbooks while an event takes logs. Run by hand, it collects now.
name: Collect

on:
  schedule:
    - cron: "37 * * * *"
  workflow_dispatch:

permissions: {}

jobs:
  look:
    name: See if an event takes logs
    if: github.event_name == 'schedule' || github.ref_name == github.event.repository.default_branch
    runs-on: ubuntu-latest
    timeout-minutes: 5
    permissions:
      contents: read
    outputs:
      due: ${{ steps.look.outputs.due }}
    steps:
      - uses: actions/checkout@3d3c42e5aac5ba805825da76410c181273ba90b1 # v7.0.1
        with:
          ref: ${{ github.ref }}
          persist-credentials: false
          # site_builder exists only in awardsite's own repository, which has no watch.zip.
          sparse-checkout: |
            /.github/
            /site_builder/
            /site.toml
            /events/*/event.toml
          sparse-checkout-cone-mode: false
      - id: look
        name: Look at the events' dates
        run: python3 -m site_builder.github.status.watch look-for-logs
        env:
          PYTHONPATH: .github/builder/watch.zip
          HAS_SOURCES: ${{ secrets.AWARDSITE_SOURCES != '' }}

  collect:
    name: Collect the logs
    needs: look
    if: needs.look.outputs.due == 'true'
    runs-on: ubuntu-latest
    timeout-minutes: 45
    # Each pass does all that is waiting, so one that waits may be replaced by a later one.
    concurrency:
      group: collect
      cancel-in-progress: false
    permissions:
      contents: write # to commit the contacts
      issues: write # to tell the organiser
      actions: read # to read the wait timer
    outputs:
      changed: ${{ steps.collect.outputs.changed }}
      diplomas: ${{ steps.collect.outputs.diplomas }}
      again: ${{ steps.collect.outputs.again }}
    steps:
      - uses: actions/checkout@3d3c42e5aac5ba805825da76410c181273ba90b1 # v7.0.1
        with:
          ref: ${{ github.ref }}
          persist-credentials: true
      - uses: ./.github/actions/builder
      - id: collect
        name: File the logs and reply
        run: awardsite github collect
        env:
          GITHUB_TOKEN: ${{ github.token }}
          AWARDSITE_MAIL_PASSWORD: ${{ secrets.AWARDSITE_MAIL_PASSWORD }}
          AWARDSITE_ORGANISER: ${{ secrets.AWARDSITE_ORGANISER }}
          AWARDSITE_SOURCES: ${{ secrets.AWARDSITE_SOURCES }}
      - if: always()
        uses: ./.github/actions/report
        with:
          status: ${{ job.status }}

  publish:
    needs: collect
    if: ${{ !cancelled() && needs.collect.outputs.changed == 'true' }}
    uses: ./.github/workflows/publish.yml
    permissions:
      contents: write # to commit new diploma numbers
      pages: write # to deploy
      id-token: write # to prove to Pages which workflow deploys
      issues: write # to tell the organiser and those who sent logs
      actions: write # to wake the schedules after GitHub has put them to sleep

  diplomas:
    name: Mail the listeners' new diplomas
    needs: [collect, publish]
    if: needs.collect.outputs.diplomas == 'true'
    runs-on: ubuntu-latest
    timeout-minutes: 30
    permissions:
      contents: write # to commit a log that has come in the meantime
      actions: write # to have that log published
    steps:
      - uses: actions/checkout@3d3c42e5aac5ba805825da76410c181273ba90b1 # v7.0.1
        with:
          ref: ${{ github.ref }}
          persist-credentials: true
      - uses: ./.github/actions/builder
      - name: Mail the diplomas
        run: awardsite github collect --only-mail
        env:
          GITHUB_TOKEN: ${{ github.token }}
          AWARDSITE_MAIL_PASSWORD: ${{ secrets.AWARDSITE_MAIL_PASSWORD }}
          AWARDSITE_ORGANISER: ${{ secrets.AWARDSITE_ORGANISER }}

  # Only for a repository that has the environment below, with a wait timer of 15 minutes or more.
  # GitHub does the waiting before it gives the job a runner.
  again:
    name: Wait, and start the next run
    needs: collect
    if: ${{ !cancelled() && needs.collect.outputs.again == 'true' }}
    runs-on: ubuntu-latest
    timeout-minutes: 20
    environment: collect-timer
    permissions:
      contents: read
      actions: write # to start the next run
    steps:
      - uses: actions/checkout@3d3c42e5aac5ba805825da76410c181273ba90b1 # v7.0.1
        with:
          persist-credentials: false
          sparse-checkout: |
            .github
            site_builder
      - name: Start the next run
        run: python3 -m site_builder.github.status.watch collect-again
        env:
          PYTHONPATH: .github/builder/watch.zip
          GITHUB_TOKEN: ${{ github.token }}
