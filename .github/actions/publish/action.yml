# Written by awardsite; Update and `awardsite workflows` write it again.
name: Publish
description: Builds the site, records diploma numbers, deploys, and checks the live site.

inputs:
  spare:
    description: The secret AWARDSITE_SPARE, which is kept for a later version.

outputs:
  url:
    description: The site's address.
    value: ${{ steps.deploy.outputs.url }}

runs:
  using: composite
  steps:
    # A new copy of awardsite's repository publishes nothing until Start has removed the sample.
    - id: kind
      uses: ./.github/actions/kind
    - uses: ./.github/actions/builder
      if: steps.kind.outputs.kind != 'copy'
    # Only a site with many old events has this folder. Without it, the build just takes longer.
    - id: kept
      name: Fetch what earlier builds kept of old events
      if: steps.kind.outputs.kind != 'copy'
      continue-on-error: true
      uses: actions/cache/restore@55cc8345863c7cc4c66a329aec7e433d2d1c52a9 # v6.1.0
      with:
        path: .awardsite-cache
        key: old-events
        restore-keys: old-events-
    - name: Score the logs and record diploma numbers
      if: steps.kind.outputs.kind != 'copy'
      shell: bash
      run: awardsite github build
      env:
        GITHUB_TOKEN: ${{ github.token }}
    - id: artifact
      if: steps.kind.outputs.kind != 'copy'
      uses: actions/upload-pages-artifact@fc324d3547104276b827a68afc52ff2a11cc49c9 # v5.0.0
      with:
        name: github-pages-${{ github.run_attempt }}
        path: output
    - id: deploy
      name: Deploy, and check the live site
      if: steps.kind.outputs.kind != 'copy'
      shell: bash
      run: awardsite github deploy
      env:
        GITHUB_TOKEN: ${{ github.token }}
        ARTIFACT_ID: ${{ steps.artifact.outputs.artifact_id }}
    - name: Keep the old events for later builds
      if: >-
        hashFiles('.awardsite-cache/*/checksum') &&
        !endsWith(steps.kept.outputs.cache-matched-key, hashFiles('.awardsite-cache/*/checksum'))
      continue-on-error: true
      uses: actions/cache/save@55cc8345863c7cc4c66a329aec7e433d2d1c52a9 # v6.1.0
      with:
        path: .awardsite-cache
        key: old-events-${{ hashFiles('.awardsite-cache/*/checksum') }}
