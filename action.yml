name: el_eiffel
description: Check the links of an Eiffel repository's documentation, build its site, and deploy it
branding: { icon: book-open, color: green }

inputs:
  input:
    description: The folder, config or ECF to publish
    default: .
  output:
    description: The folder for the site, in place of the config's
    default: ""
  check:
    description: Whether a broken link fails the job, true or false
    default: "true"
  sync:
    description: Whether to upload to the config's server, true or false. With auto, only the default branch does
    default: auto
  diff-since:
    description: A git revision. With it, the action publishes nothing, and fails if a change since then breaks clients
    default: ""
  ftp-password:
    description: The password for an FTP server
    default: ""
  ssh-key:
    description: The private key for an SFTP server, with no pass phrase
    default: ""
  known-hosts:
    description: The SFTP server's lines from a known_hosts file
    default: ""

runs:
  using: composite
  steps:
    - id: locate
      shell: bash
      run: bash "$GITHUB_ACTION_PATH/scripts/action.sh" locate
    - id: download
      shell: bash
      run: bash "$GITHUB_ACTION_PATH/scripts/action.sh" download
      env:
        ACTION_REPOSITORY: ${{ github.action_repository }}
        ACTION_REF: ${{ github.action_ref }}
    - id: cache
      if: steps.download.outputs.found != 'true'
      uses: actions/cache/restore@v6
      with:
        path: ${{ steps.locate.outputs.folder }}
        key: ${{ steps.locate.outputs.key }}
    - if: steps.download.outputs.found != 'true' && steps.cache.outputs.cache-hit != 'true'
      shell: bash
      run: bash "$GITHUB_ACTION_PATH/scripts/action.sh" install
    # Saved at once, so that a job which fails on a broken link does not compile again.
    - if: steps.download.outputs.found != 'true' && steps.cache.outputs.cache-hit != 'true'
      uses: actions/cache/save@v6
      with:
        path: ${{ steps.locate.outputs.folder }}
        key: ${{ steps.locate.outputs.key }}
    - shell: bash
      run: bash "$GITHUB_ACTION_PATH/scripts/action.sh" run
      env:
        INPUT_INPUT: ${{ inputs.input }}
        INPUT_OUTPUT: ${{ inputs.output }}
        INPUT_CHECK: ${{ inputs.check }}
        INPUT_SYNC: ${{ inputs.sync }}
        INPUT_DIFF_SINCE: ${{ inputs.diff-since }}
        INPUT_FTP_PASSWORD: ${{ inputs.ftp-password }}
        INPUT_SSH_KEY: ${{ inputs.ssh-key }}
        INPUT_KNOWN_HOSTS: ${{ inputs.known-hosts }}
        DEFAULT_BRANCH: ${{ github.event.repository.default_branch }}
