# Written by awardsite; Update and `awardsite workflows` write it again.
name: Tell the organiser
description: >-
  The last step of a job that may write issues. If the job failed, it mentions the organiser in an issue.
  The job's next success takes that back. It needs no builder, and must use no other action.

inputs:
  status:
    description: The job's status.
    required: true
  job:
    description: Another job of this run, which failed before it could tell anyone.

runs:
  using: composite
  steps:
    - name: Tell the organiser
      shell: bash
      run: python3 -m site_builder.github.status.watch report
      env:
        PYTHONPATH: .github/builder/watch.zip
        GITHUB_TOKEN: ${{ github.token }}
        JOB_STATUS: ${{ inputs.status }}
        UNTOLD_JOB: ${{ inputs.job }}
