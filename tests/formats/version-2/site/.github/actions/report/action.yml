# Written by awardsite; `awardsite workflows` writes it again.
name: Tell the organiser
description: >-
  The last step of a job that may write issues. If the job failed, it mentions the organiser in an issue.
  The job's next success takes that back. It does not need the builder.

inputs:
  status:
    description: The job's status.
    required: true

runs:
  using: composite
  steps:
    - shell: bash
      run: python3 -m site_builder.github.status.watch report
      env:
        PYTHONPATH: .github/builder/watch.zip
        GITHUB_TOKEN: ${{ github.token }}
        JOB_STATUS: ${{ inputs.status }}
