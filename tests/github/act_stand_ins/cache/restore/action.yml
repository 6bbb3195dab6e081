name: Stand-in for actions/cache/restore
description: Always has the builder that the site pins. It runs on the libraries of the tests, so nothing is downloaded.
inputs:
  path: { description: Where the builder goes. Any other cache is empty. }
  key: { description: Names the builder. }
  restore-keys: { description: Not used. }
outputs:
  cache-hit:
    description: Whether it is the builder.
    value: ${{ endsWith(inputs.path, '/builder') }}
runs:
  using: composite
  steps:
    - if: endsWith(inputs.path, '/builder')
      shell: bash
      run: |
        code="$KEPT/$KEY" scripts="$FOLDER/venv/bin"
        if [ -d site_builder ]; then
          mkdir -p "$code" && cp -r site_builder themes requirements.txt "$code"
        elif [ ! -d "$code" ]; then
          python3 -m zipfile --extract .github/builder/*.whl "$code"
        fi
        mkdir -p "$scripts"
        printf '#!/bin/sh\nPYTHONPATH="%s" exec "%s" -P -m site_builder "$@"\n' "$code" "$(command -v python3)" > "$scripts/awardsite"
        printf '#!/bin/sh\nexec "%s" "$@"\n' "$(command -v python3)" > "$scripts/python"
        chmod +x "$scripts"/*
      env:
        KEY: ${{ inputs.key }}
        FOLDER: ${{ inputs.path }}
