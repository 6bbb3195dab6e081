name: Stand-in for actions/upload-pages-artifact
description: Copies the site to where the tests' server finds it by its id.
inputs:
  name: { description: Not used. }
  path: { description: The site. }
outputs:
  artifact_id:
    description: Its id.
    value: ${{ steps.copy.outputs.id }}
runs:
  using: composite
  steps:
    - id: copy
      shell: bash
      run: |
        id=$(ls "$KEPT" | wc -l)
        cp -r "$FOLDER" "$KEPT/artifact-$id"
        echo "id=$id" >> "$GITHUB_OUTPUT"
      env:
        FOLDER: ${{ inputs.path }}
