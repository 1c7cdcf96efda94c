#!/usr/bin/env bash
# The steps of action.yml: locate, download, install and run. Inputs arrive as variables, so none is read as code.
set -euo pipefail

installation=$RUNNER_TEMP/el_eiffel

# The key follows the source, so a tag or branch that moves never gets a stale binary.
locate() {
  local source_hash
  cd "$GITHUB_ACTION_PATH"
  source_hash=$(find Cargo.toml Cargo.lock build.rs config src templates -type f -print0 | LC_ALL=C sort -z |
    xargs -0 git hash-object --no-filters | git hash-object --stdin)
  {
    echo "folder=$installation"
    echo "key=el_eiffel-${ImageOS:-$RUNNER_OS}-$RUNNER_ARCH-$source_hash"
  } >>"$GITHUB_OUTPUT"
  echo "$installation/bin" >>"$GITHUB_PATH"
}

# The name of the release's archive for this runner. It is empty if releases have none.
archive_name() {
  local ending
  case $RUNNER_OS-$RUNNER_ARCH in
  Linux-X64) ending=x86_64-unknown-linux-gnu.tar.gz ;;
  Linux-ARM64) ending=aarch64-unknown-linux-gnu.tar.gz ;;
  macOS-X64) ending=x86_64-apple-darwin.tar.gz ;;
  macOS-ARM64) ending=aarch64-apple-darwin.tar.gz ;;
  Windows-X64) ending=x86_64-pc-windows-msvc.zip ;;
  *) return ;;
  esac
  echo "el_eiffel-$ACTION_REF-$ending"
}

sha256() {
  if command -v sha256sum >/dev/null; then sha256sum; else shasum -a 256; fi | cut -d ' ' -f 1
}

# Only a missing archive leads to compiling. Any other fault fails the job, so that it does not go unseen.
download() {
  local archive url status
  archive=$(archive_name)
  # A branch such as `topic/a` has no release, and nor has an action that is used by its path.
  if [[ -z $archive || -z $ACTION_REPOSITORY || ! $ACTION_REF =~ ^v[^/]+$ ]]; then return; fi
  url=$GITHUB_SERVER_URL/$ACTION_REPOSITORY/releases/download/$ACTION_REF/$archive
  cd "$(mktemp -d "$RUNNER_TEMP/el_eiffel-download.XXXXXX")"

  status=$(curl --silent --show-error --location --retry 3 --output "$archive" --write-out '%{http_code}' "$url")
  if [ "$status" = 404 ]; then return; fi
  if [ "$status" != 200 ]; then refuse "$url: the server answered $status"; fi
  curl --fail --silent --show-error --location --retry 3 --output checksum "$url.sha256" ||
    refuse "$archive has no checksum"
  if [ "$(sha256 <"$archive")" != "$(cut -d ' ' -f 1 checksum)" ]; then refuse "$archive does not match its checksum"; fi

  mkdir -p "$installation/bin"
  if [[ $archive == *.zip ]]; then
    unzip -q "$archive"
    cp "${archive%.zip}/el_eiffel.exe" "$installation/bin"
  else
    tar xzf "$archive"
    cp "${archive%.tar.gz}/el_eiffel" "$installation/bin"
  fi
  echo found=true >>"$GITHUB_OUTPUT"
}

# Run in the action's folder, where the user's rust-toolchain.toml and Cargo settings do not apply.
install() {
  cd "$GITHUB_ACTION_PATH"
  cargo install --locked --profile ci --path . --root "$installation" --target-dir "$RUNNER_TEMP/el_eiffel-build"
}

refuse() {
  echo "::error::$1"
  exit 2
}

# A pull request never counts as the default branch, not even under pull_request_target.
should_sync() {
  case $INPUT_SYNC in
  true) true ;;
  false) false ;;
  auto) [[ $GITHUB_EVENT_NAME != pull_request* && $GITHUB_REF == "refs/heads/$DEFAULT_BRANCH" ]] ;;
  *) refuse "sync must be true, false or auto" ;;
  esac
}

# The key goes to an agent that ends with this step, so it is never in a file.
load_ssh_key() {
  eval "$(ssh-agent -s)" >/dev/null
  trap 'ssh-agent -k >/dev/null' EXIT
  # Before version 5.1, bash would write a here-string to a temporary file.
  printf '%s\n' "${INPUT_SSH_KEY//$'\r'/}" | ssh-add -q -
}

publish() {
  local options=(--format github)
  if [ -n "$INPUT_OUTPUT" ]; then options+=("--output=$INPUT_OUTPUT"); fi
  case $INPUT_CHECK in
  true) el_eiffel check "${options[@]}" -- "$INPUT_INPUT" ;;
  false) ;;
  *) refuse "check must be true or false" ;;
  esac

  if should_sync; then
    if [ -n "$INPUT_FTP_PASSWORD" ]; then export EL_EIFFEL_FTP_PASSWORD=$INPUT_FTP_PASSWORD; fi
    if [ -n "$INPUT_SSH_KEY" ]; then load_ssh_key; fi
    if [ -n "$INPUT_KNOWN_HOSTS" ]; then
      mkdir -p "$HOME/.ssh"
      printf '\n%s\n' "$INPUT_KNOWN_HOSTS" >>"$HOME/.ssh/known_hosts"
    fi
  else
    options+=(--no-sync)
  fi
  el_eiffel publish "${options[@]}" -- "$INPUT_INPUT"
}

# The summary is written first, since a breaking change ends the script.
compare() {
  local status=0
  el_eiffel diff --format markdown -- "$INPUT_DIFF_SINCE" "$INPUT_INPUT" >>"${GITHUB_STEP_SUMMARY:-/dev/null}" 2>/dev/null || status=$?
  el_eiffel diff --format github -- "$INPUT_DIFF_SINCE" "$INPUT_INPUT"
  return "$status"
}

run() {
  if [ -n "$INPUT_DIFF_SINCE" ]; then compare; else publish; fi
}

case ${1:-} in
locate) locate ;;
download) download ;;
install) install ;;
run) run ;;
*) refuse "usage: action.sh locate|download|install|run" ;;
esac
