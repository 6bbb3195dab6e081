# Written by awardsite; Update and `awardsite workflows` write it again.
name: After publishing
description: Mails the listeners' new diplomas.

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
    - name: Mail the diplomas
      shell: bash
      run: awardsite github collect --only-mail
      env:
        GITHUB_TOKEN: ${{ github.token }}
        AWARDSITE_MAIL_PASSWORD: ${{ inputs.mail-password }}
        AWARDSITE_ORGANISER: ${{ inputs.organiser }}
