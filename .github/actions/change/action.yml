# Written by awardsite; Update and `awardsite workflows` write it again.
name: Change
description: Saves the organiser's change that an issue holds, and replies.

inputs:
  spare:
    description: The secret AWARDSITE_SPARE, which is kept for a later version.

outputs:
  publish:
    description: Whether the site is to be published.
    value: ${{ steps.save.outputs.changed }}

runs:
  using: composite
  steps:
    - id: form
      name: Install the builder, if there is something to do
      if: github.event_name == 'issues' || contains(github.event.comment.body, '/withdraw')
      uses: ./.github/actions/builder
    - id: save
      name: Save the change and reply
      if: steps.form.outcome == 'success'
      shell: bash
      run: awardsite github change
      env:
        GITHUB_TOKEN: ${{ github.token }}
