# Written by awardsite; Update and `awardsite workflows` write it again.
name: See what kind of repository this is
description: Tells awardsite's own repository from a new copy of it and from a club's site.

outputs:
  kind:
    description: One of source, copy and site.
    value: ${{ steps.kind.outputs.kind }}

runs:
  using: composite
  steps:
    - id: kind
      name: Ask GitHub
      shell: bash
      run: python3 -m site_builder.github.status.watch kind
      env:
        PYTHONPATH: .github/builder/watch.zip
        GITHUB_TOKEN: ${{ github.token }}
