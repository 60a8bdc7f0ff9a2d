name: vdl-basic conform
description: Check a BASIC against the standard, and fail if the result differs from a baseline

inputs:
  impl:
    description: The command that runs your BASIC, such as './mybasic {}', or an adapter file
    required: true
  baseline:
    description: The file of known failures. Without one, any violation fails the step
  wheel:
    description: The path or URL of a wheel of vdl-basic. Without one, the command must be on PATH
  args:
    description: More arguments for `conform`. They are split at white space, and quotes have no meaning

runs:
  using: composite
  steps:
    # An input written into `run` would be read as shell code, so each goes by the environment.
    - run: bash "$GITHUB_ACTION_PATH/.github/conform.sh"
      shell: bash
      env:
        INPUT_IMPL: ${{ inputs.impl }}
        INPUT_BASELINE: ${{ inputs.baseline }}
        INPUT_WHEEL: ${{ inputs.wheel }}
        INPUT_ARGS: ${{ inputs.args }}
