name: Stand-in for actions/checkout
description: Clones the branch's newest commit, and only the asked-for paths.
inputs:
  ref: { description: Not used. }
  persist-credentials: { description: Not used. }
  sparse-checkout: { description: The paths. }
  sparse-checkout-cone-mode: { description: Not used. }
runs:
  using: composite
  steps:
    - shell: bash
      run: |
        git clone --quiet --depth=1 "$GITHUB_SERVER_URL/$GITHUB_REPOSITORY" .
        [ -z "$SPARSE" ] || git sparse-checkout set --no-cone --stdin <<< "$SPARSE"
      env:
        SPARSE: ${{ inputs.sparse-checkout }}
