# Written by awardsite; Update and `awardsite workflows` write it again.
name: See if an event takes logs
description: Decides whether to collect. It installs nothing.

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
  due:
    description: Whether to collect.
    value: ${{ steps.look.outputs.due }}

runs:
  using: composite
  steps:
    - id: look
      name: Look at the events' dates
      shell: bash
      run: python3 -m site_builder.github.status.watch look-for-logs
      env:
        PYTHONPATH: .github/builder/watch.zip
        GITHUB_TOKEN: ${{ github.token }}
        HAS_SOURCES: ${{ inputs.sources != '' }}
