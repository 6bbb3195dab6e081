# Written by awardsite; `awardsite workflows` writes it again.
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

jobs:
  start:
    name: Make the site your own
    if: github.ref_name == github.event.repository.default_branch
    runs-on: ubuntu-latest
    timeout-minutes: 30
    concurrency:
      group: start
      cancel-in-progress: false
    permissions:
      contents: write # to remove the sample and commit the new site
      pages: read # to learn the site's address
    outputs:
      publish: ${{ steps.start.outputs.publish }}
    steps:
      - uses: actions/checkout@3d3c42e5aac5ba805825da76410c181273ba90b1 # v7.0.1
        with:
          ref: ${{ github.ref }}
          persist-credentials: true
      - uses: ./.github/actions/builder
      - id: start
        name: Start the site
        run: awardsite github start
        env:
          GITHUB_TOKEN: ${{ github.token }}

  publish:
    needs: start
    if: needs.start.outputs.publish == 'true'
    uses: ./.github/workflows/publish.yml
    permissions:
      contents: write # to commit new diploma numbers
      pages: write # to deploy
      id-token: write # to prove to Pages which workflow deploys
      issues: write # to tell the organiser and those who sent logs
      actions: write # to wake the schedules after GitHub has put them to sleep
