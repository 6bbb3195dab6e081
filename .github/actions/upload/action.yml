# Written by awardsite; Update and `awardsite workflows` write it again.
name: Upload
description: Files the log that is attached to an issue, and replies.

inputs:
  spare:
    description: The secret AWARDSITE_SPARE, which is kept for a later version.

outputs:
  publish:
    description: Whether the site is to be published.
    value: ${{ steps.file.outputs.changed }}

runs:
  using: composite
  steps:
    - id: form
      name: Install the builder, if there is something to do
      if: >-
        contains(github.event.issue.body, '### Log file')
        && (github.event_name == 'issues' || contains(github.event.comment.body, '/approve'))
      uses: ./.github/actions/builder
    - id: file
      name: File the log and reply
      if: steps.form.outcome == 'success'
      shell: bash
      run: awardsite github upload --same-run
      env:
        GITHUB_TOKEN: ${{ github.token }}
