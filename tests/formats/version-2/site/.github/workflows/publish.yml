# Written by awardsite; `awardsite workflows` writes it again.
name: Publish

on:
  push:
    branches: ["**"]
  workflow_dispatch:
  workflow_call:

permissions: {}

jobs:
  publish:
    name: Build the site and put it online
    if: github.event_name == 'schedule' || github.ref_name == github.event.repository.default_branch
    runs-on: ubuntu-latest
    timeout-minutes: 75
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
      actions: write # to wake the calendar after GitHub has put it to sleep
    environment:
      name: github-pages
      url: ${{ steps.deploy.outputs.url }}
    steps:
      - uses: actions/checkout@3d3c42e5aac5ba805825da76410c181273ba90b1 # v7.0.1
        with:
          ref: ${{ github.ref }}
          persist-credentials: true
      # A new copy of awardsite's repository publishes nothing until Start has removed the sample.
      - id: kind
        name: See what kind of repository this is
        run: python3 -m site_builder.github.status.watch kind
        env:
          PYTHONPATH: .github/builder/watch.zip
          GITHUB_TOKEN: ${{ github.token }}
      - uses: ./.github/actions/builder
        if: steps.kind.outputs.kind != 'copy'
      # Only a site with many old events has this folder. Without it, the build just takes longer.
      - id: kept
        name: Fetch what earlier builds kept of old events
        if: steps.kind.outputs.kind != 'copy'
        continue-on-error: true
        uses: actions/cache/restore@55cc8345863c7cc4c66a329aec7e433d2d1c52a9 # v6.1.0
        with:
          path: .awardsite-cache
          key: old-events
          restore-keys: old-events-
      - name: Score the logs and record diploma numbers
        if: steps.kind.outputs.kind != 'copy'
        run: awardsite github build
        env:
          GITHUB_TOKEN: ${{ github.token }}
      - id: artifact
        if: steps.kind.outputs.kind != 'copy'
        uses: actions/upload-pages-artifact@fc324d3547104276b827a68afc52ff2a11cc49c9 # v5.0.0
        with:
          name: github-pages-${{ github.run_attempt }}
          path: output
      - id: deploy
        name: Deploy, and check the live site
        if: steps.kind.outputs.kind != 'copy'
        run: awardsite github deploy
        env:
          GITHUB_TOKEN: ${{ github.token }}
          ARTIFACT_ID: ${{ steps.artifact.outputs.artifact_id }}
      - name: Keep the old events for later builds
        if: >-
          hashFiles('.awardsite-cache/*/checksum') &&
          !endsWith(steps.kept.outputs.cache-matched-key, hashFiles('.awardsite-cache/*/checksum'))
        continue-on-error: true
        uses: actions/cache/save@55cc8345863c7cc4c66a329aec7e433d2d1c52a9 # v6.1.0
        with:
          path: .awardsite-cache
          key: old-events-${{ hashFiles('.awardsite-cache/*/checksum') }}
      - if: always()
        uses: ./.github/actions/report
        with:
          status: ${{ job.status }}
