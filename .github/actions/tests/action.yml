name: Test awardsite
description: Runs all checks on Linux, and the tests elsewhere. Start removes it from a club's copy.

inputs:
  chrome:
    description: The browser's path on Windows and macOS.

runs:
  using: composite
  steps:
    - uses: actions/setup-python@5fda3b95a4ea91299a34e894583c3862153e4b97 # v7.0.0
      with:
        python-version: ${{ runner.os == 'Linux' && '3.11' || '3.13' }}
    - if: runner.os == 'Linux'
      shell: bash
      run: .ci/run --all
    - name: Install the programs that read PDF files
      if: runner.os == 'macOS'
      shell: bash
      run: brew install qpdf poppler
    - name: Build the sample site, and test
      if: runner.os != 'Linux'
      shell: bash
      run: |
        python tools/run.py build
        python tools/run.py test --all
      env:
        # So that a test skips if its program is missing, as Dovecot is. The job on Linux lets none skip.
        CI: ""
        CHROMIUM: ${{ inputs.chrome }}
