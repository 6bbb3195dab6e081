# Written by awardsite. No run can change this file, so the steps are in .github/actions/, which Update rewrites.
# Turns a copy of awardsite's repository into a club's own site. Anywhere else it changes no file.
name: Start

on:
  workflow_dispatch:
    inputs:
      title:
        description: The site's name / Nazwa strony
        default: ""
      languages:
        description: "Languages, the main one first / Języki, główny na początku: en, pl, de, fr, es, it, uk"
        default: en, pl

permissions: {}

env:
  AWARDSITE_VARIABLES: ${{ toJSON(vars) }} # an action cannot read them by itself

jobs:
  start:
    name: Make the site your own
    if: github.ref_name == github.event.repository.default_branch
    runs-on: ${{ vars.AWARDSITE_RUNNER || 'ubuntu-latest' }}
    timeout-minutes: 30
    concurrency:
      group: start
      cancel-in-progress: false
    permissions:
      contents: write # to commit
      issues: write # to reply, and to tell the organiser
      pages: read # to learn the site's address
      actions: write # to start and wake workflows
    outputs:
      publish: ${{ steps.work.outputs.publish }}
    steps:
      - uses: actions/checkout@3d3c42e5aac5ba805825da76410c181273ba90b1 # v7.0.1
        with:
          ref: ${{ github.ref }}
          persist-credentials: true
      - id: work
        uses: ./.github/actions/start

  publish:
    needs: start
    if: ${{ !cancelled() && needs.start.outputs.publish == 'true' }}
    uses: ./.github/workflows/publish.yml
    secrets:
      AWARDSITE_SPARE: ${{ secrets.AWARDSITE_SPARE }}
    permissions:
      contents: write # to commit new diploma numbers
      pages: write # to deploy
      id-token: write # to prove to Pages which workflow deploys
      issues: write # to tell the organiser and those who sent logs
      actions: write # to wake the schedules after GitHub has put them to sleep
