#!/usr/bin/env bash
# The one step of the GitHub Action. action.yml describes its inputs.
set -euo pipefail

refuse() { echo "::error::$1"; exit 2; }

# GitHub does not enforce `required`.
[ -n "${INPUT_IMPL:-}" ] || refuse "Set the input 'impl' to the command that runs your BASIC."
[ -z "${INPUT_WHEEL:-}" ] || pipx install --force -- "$INPUT_WHEEL"
command -v vdl-basic > /dev/null || refuse "vdl-basic is not on PATH. Set the input 'wheel', or install it in an earlier step."

# `read` fails at the end of its input, where it has read all the words.
read -r -d '' -a more <<< "${INPUT_ARGS:-}" || true
exec vdl-basic conform "--impl=$INPUT_IMPL" ${INPUT_BASELINE:+"--baseline=$INPUT_BASELINE"} ${more[@]+"${more[@]}"}
