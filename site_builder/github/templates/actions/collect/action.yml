# Written by awardsite; Update and `awardsite workflows` write it again.
name: Collect
description: Files the logs from the mailbox and the online logbooks, and replies.

inputs:
  mail-password:
    description: The secret AWARDSITE_MAIL_PASSWORD.
  organiser:
    description: The secret AWARDSITE_ORGANISER.
  sources:
    description: The secret AWARDSITE_SOURCES.
  spare:
    description: The secret AWARDSITE_SPARE, which is kept for a later version.

outputs:
  publish:
    description: Whether the site is to be published.
    value: ${{ steps.collect.outputs.changed }}
  afterwards:
    description: Whether something is to be done once the site is online.
    value: ${{ steps.collect.outputs.diplomas }}
  again:
    description: Whether the timer is to start the next run.
    value: ${{ steps.collect.outputs.again }}

runs:
  using: composite
  steps:
    - uses: ./.github/actions/builder
    - id: collect
      name: File the logs and reply
      shell: bash
      run: awardsite github collect
      env:
        GITHUB_TOKEN: ${{ github.token }}
        AWARDSITE_MAIL_PASSWORD: ${{ inputs.mail-password }}
        AWARDSITE_ORGANISER: ${{ inputs.organiser }}
        AWARDSITE_SOURCES: ${{ inputs.sources }}
