# Written by awardsite; Update and `awardsite workflows` write it again.
name: Calendar
description: Looks whether the site must be published, and whether there is a newer release. It installs nothing.

inputs:
  spare:
    description: The secret AWARDSITE_SPARE, which is kept for a later version.

outputs:
  publish:
    description: Whether the site is to be published.
    value: ${{ steps.look.outputs.due }}

runs:
  using: composite
  steps:
    - id: look
      name: Look at the live site
      shell: bash
      run: python3 -m site_builder.github.status.watch look
      env:
        PYTHONPATH: .github/builder/watch.zip
        GITHUB_TOKEN: ${{ github.token }}
    - name: Look for a newer release
      continue-on-error: true
      shell: bash
      run: python3 -m site_builder.github.updating announce
      env:
        PYTHONPATH: .github/builder/watch.zip
        GITHUB_TOKEN: ${{ github.token }}
