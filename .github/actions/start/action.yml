# Written by awardsite; Update and `awardsite workflows` write it again.
name: Start
description: Makes a copy of the template a club's own site.

outputs:
  publish:
    description: Whether the site is to be published.
    value: ${{ steps.start.outputs.publish }}

runs:
  using: composite
  steps:
    - uses: ./.github/actions/builder
    - id: start
      name: Start the site
      shell: bash
      run: awardsite github start
      env:
        GITHUB_TOKEN: ${{ github.token }}
