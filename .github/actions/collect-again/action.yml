# Written by awardsite; Update and `awardsite workflows` write it again.
name: Start the next run
description: Starts Collect again, after the timer's wait.

runs:
  using: composite
  steps:
    - name: Start the next run
      shell: bash
      run: python3 -m site_builder.github.status.watch collect-again
      env:
        PYTHONPATH: .github/builder/watch.zip
        GITHUB_TOKEN: ${{ github.token }}
