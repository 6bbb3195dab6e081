# Written by awardsite; Update and `awardsite workflows` write it again.
name: Update
description: Moves the site to another version. It must use no other action, since it is what replaces a retired one.

inputs:
  spare:
    description: The secret AWARDSITE_SPARE, which is kept for a later version.

runs:
  using: composite
  steps:
    - name: Try the other version, and move the site to it
      shell: bash
      run: python3 -m site_builder.github.updating update
      env:
        PYTHONPATH: .github/builder/watch.zip
        GITHUB_TOKEN: ${{ github.token }}
