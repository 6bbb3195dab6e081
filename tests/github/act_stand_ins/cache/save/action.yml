name: Stand-in for actions/cache/save
description: Keeps nothing.
inputs:
  path: { description: Not used. }
  key: { description: Not used. }
runs:
  using: composite
  steps:
    - shell: bash
      run: "true"
