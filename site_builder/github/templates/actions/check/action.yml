# Written by awardsite; Update and `awardsite workflows` write it again.
name: Check
description: Checks the site of a pull request.

runs:
  using: composite
  steps:
    - uses: ./.github/actions/builder
    - name: Check
      shell: bash
      run: awardsite github check
