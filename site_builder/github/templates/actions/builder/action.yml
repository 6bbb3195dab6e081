# Written by awardsite; Update and `awardsite workflows` write it again.
name: Install the builder
description: Puts the pinned awardsite on PATH. It is installed once, and later jobs take it from the cache.

runs:
  using: composite
  steps:
    # No action here may have a post step: that reads this file again, and an update may have replaced it by then.
    - id: cache
      continue-on-error: true
      uses: actions/cache/restore@55cc8345863c7cc4c66a329aec7e433d2d1c52a9 # v6.1.0
      with:
        path: ${{ runner.temp }}/builder
        # All but the first pattern are for awardsite's own repository, whose builder is its source.
        key: >-
          builder-${{ runner.os }}-${{ runner.arch }}-${{
          hashFiles('.github/builder/*', 'requirements.txt', 'pyproject.toml', 'site_builder/**', 'themes/default/**') }}
    - name: Install the pinned builder, with its own Python
      shell: bash
      run: python3 -m site_builder.github.updating install
      env:
        PYTHONPATH: .github/builder/watch.zip
    - if: steps.cache.outputs.cache-hit != 'true'
      continue-on-error: true
      uses: actions/cache/save@55cc8345863c7cc4c66a329aec7e433d2d1c52a9 # v6.1.0
      with:
        path: ${{ runner.temp }}/builder
        key: ${{ steps.cache.outputs.cache-primary-key }}
