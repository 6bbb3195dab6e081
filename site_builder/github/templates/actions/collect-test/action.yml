# Written by awardsite; Update and `awardsite workflows` write it again.
name: Test collecting
description: Tries the mailbox and each online logbook.

inputs:
  mail-password:
    description: The secret AWARDSITE_MAIL_PASSWORD.
  organiser:
    description: The secret AWARDSITE_ORGANISER.
  sources:
    description: The secret AWARDSITE_SOURCES.
  spare:
    description: The secret AWARDSITE_SPARE, which is kept for a later version.

runs:
  using: composite
  steps:
    - uses: ./.github/actions/builder
    - name: Try the mailbox and the sources
      shell: bash
      run: awardsite github collect-test
      env:
        AWARDSITE_MAIL_PASSWORD: ${{ inputs.mail-password }}
        AWARDSITE_ORGANISER: ${{ inputs.organiser }}
        AWARDSITE_SOURCES: ${{ inputs.sources }}
