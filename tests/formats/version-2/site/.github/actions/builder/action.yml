# Written by awardsite; `awardsite workflows` writes it again.
name: Install the builder
description: Puts the pinned awardsite on PATH. It is installed once, and later jobs take it from the cache.

runs:
  using: composite
  steps:
    - id: python
      uses: actions/setup-python@5fda3b95a4ea91299a34e894583c3862153e4b97 # v7.0.0
      with:
        python-version: "3.11"
    - id: cache
      uses: actions/cache@55cc8345863c7cc4c66a329aec7e433d2d1c52a9 # v6.1.0
      with:
        path: ${{ runner.temp }}/builder
        # All but the first pattern are for awardsite's own repository, whose builder is its source.
        key: >-
          builder-${{ runner.os }}-${{ runner.arch }}-${{ steps.python.outputs.python-version }}-${{
          hashFiles('.github/builder/*', 'requirements.txt', 'pyproject.toml', 'site_builder/**', 'themes/default/**') }}
    - name: Install the pinned builder
      if: steps.cache.outputs.cache-hit != 'true'
      shell: bash
      run: |
        python -m pip install --quiet --disable-pip-version-check --target "$RUNNER_TEMP/uv" uv==0.13.15
        python -m venv --without-pip "$RUNNER_TEMP/builder"
        "$RUNNER_TEMP/uv/bin/uv" pip install --quiet --compile-bytecode --python "$RUNNER_TEMP/builder" \
          -r .github/builder/requirements.txt
    - name: Put it on PATH
      shell: bash
      run: echo "$RUNNER_TEMP/builder/bin" >> "$GITHUB_PATH" # zizmor: ignore[github-env] the path is fixed
