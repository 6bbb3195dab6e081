# Written by awardsite. No run can change this file, so the steps are in .github/actions/, which Update rewrites.
# Moves the site to another version of awardsite. It uses no action that GitHub could retire, and needs no other file
# of the site, so it can be added to a site of any earlier version.
name: Update

on:
  workflow_dispatch:
    inputs:
      version:
        description: "Leave empty for the newest; to go back, write previous / Puste: najnowsza; aby wrócić, wpisz previous"
        default: ""
      from:
        description: "Leave empty, or name a repository that you trust / Zostaw puste albo podaj zaufane repozytorium"
        default: ""

permissions: {}

env:
  AWARDSITE_VARIABLES: ${{ toJSON(vars) }} # an action cannot read them by itself
  AWARDSITE_LIVE_URL: ${{ vars.AWARDSITE_LIVE_URL }}

jobs:
  update:
    name: Try the other version, and move the site to it
    if: github.ref_name == github.event.repository.default_branch
    runs-on: ${{ vars.AWARDSITE_RUNNER || 'ubuntu-latest' }}
    timeout-minutes: 180
    concurrency:
      group: update
      cancel-in-progress: false
    permissions:
      contents: write # to commit
      issues: write # to reply, and to tell the organiser
      pages: read # to learn the site's address
      actions: write # to start and wake workflows
    steps:
      # The updater is the site's own, unless a repository is named. So even a broken updater can be replaced.
      - name: Fetch the updater
        run: |
          read -r from <<< "$FROM"
          if [ -z "$from" ]; then
            helper='!f() { echo username=x-access-token; echo "password=$GITHUB_TOKEN"; }; f'
            git -c credential.helper="$helper" clone --quiet --depth=1 "$GITHUB_SERVER_URL/$GITHUB_REPOSITORY" .
          else
            [[ "$from" == *://* ]] || from="$GITHUB_SERVER_URL/$from"
            GIT_TERMINAL_PROMPT=0 git clone --quiet --depth=1 -- "$from" . || true
          fi
          if [ ! -f .github/actions/update/action.yml ]; then
            echo "::error::Nothing was changed. Run Update again, and paste the address of awardsite's repository into the second box."
            exit 1
          fi
        env:
          FROM: ${{ inputs.from }}
          GITHUB_TOKEN: ${{ github.token }}
      - id: work
        uses: ./.github/actions/update
        with:
          spare: ${{ secrets.AWARDSITE_SPARE }}
