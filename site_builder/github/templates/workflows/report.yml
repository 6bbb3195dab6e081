# Written by awardsite. No run can change this file, so the steps are in .github/actions/, which Update rewrites.
# Tells the organiser of a job that failed before it could do so itself. It uses no action that GitHub could retire.
name: Report

on:
  workflow_call:
    inputs:
      job:
        type: string
        required: true

permissions: {}

env:
  AWARDSITE_VARIABLES: ${{ toJSON(vars) }} # an action cannot read them by itself

jobs:
  report:
    name: Tell the organiser
    runs-on: ${{ vars.AWARDSITE_RUNNER || 'ubuntu-latest' }}
    timeout-minutes: 20
    permissions:
      contents: read
      issues: write # to tell the organiser
      actions: read # to learn why the job failed
    steps:
      - name: Fetch the site
        run: |
          helper='!f() { echo username=x-access-token; echo "password=$GITHUB_TOKEN"; }; f'
          git -c credential.helper="$helper" clone --quiet --depth=1 "$GITHUB_SERVER_URL/$GITHUB_REPOSITORY" .
        env:
          GITHUB_TOKEN: ${{ github.token }}
      - uses: ./.github/actions/report
        with:
          status: failure
          job: ${{ inputs.job }}
