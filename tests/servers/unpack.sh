#!/usr/bin/env bash
# Unpacks Debian's FTP and SSH servers into target/servers, and installs the libraries that they need.
# The FTP packages conflict with each other, and installing any of them would start a service.
set -euo pipefail
cd "$(dirname "$0")/../.."

servers=target/servers
[ -e $servers/complete ] && exit

as_root() { if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi; }

packages=(vsftpd pure-ftpd pure-ftpd-common proftpd-core proftpd-mod-crypto openssh-server openssh-sftp-server)
as_root apt-get update -qq
mapfile -t libraries < <(apt-cache depends "${packages[@]}" | sed -n 's/^  Depends: \(lib.*\)/\1/p' | sort -u)
as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-upgrade "${libraries[@]}" openssh-client >/dev/null

mkdir -p $servers
cd $servers
apt-get download -qq "${packages[@]}"
for package in *.deb; do
  dpkg -x "$package" .
  rm "$package"
done
touch complete
