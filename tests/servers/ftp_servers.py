"""Real FTP and SSH servers on loopback. They need root, and `tests/servers/unpack.sh` to have run."""

import os
import secrets
import shlex
import shutil
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass
from pathlib import Path

LOOPBACK = "127.0.0.1"
PACKAGES = Path(__file__).resolve().parents[2] / "target" / "servers"
USER = "deploy"
PORTS = range(20000, 30000)
"""Below those that Linux hands to clients."""
PORTS_PER_SERVER = 200
OWNER = 65534
"""The id of `nobody` and its group, who own what is uploaded."""


@dataclass(frozen=True)
class Server:
    scheme: str
    port: int
    password: str
    home: Path
    """Holds the server's config and keys, and the folder `root`, where a login lands."""

    @property
    def data_ports(self) -> range:
        """The ports of passive transfers, which a relay has to know."""
        return range(self.port + 1, self.port + PORTS_PER_SERVER)

    @property
    def folder(self) -> Path:
        """Where the site lands on this machine."""
        return self.home / "root" / "www"

    @property
    def has_tls(self) -> bool:
        return self.scheme in ("ftpes", "ftps")

    @property
    def certificate(self) -> Path:
        return self.home / "server.pem"

    @property
    def key(self) -> Path:
        return self.home / "server.key"

    @property
    def log(self) -> Path:
        return self.home / "log"

    def put(self, name: str, content: bytes) -> None:
        """Puts a file in the site's folder, as its owner would by hand."""
        file = self.folder / name
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_bytes(content)
        for path in [file, *file.parents]:
            if path.is_relative_to(self.folder):
                os.chown(path, OWNER, OWNER)


Starter = Callable[[], AbstractContextManager[Server]]


@contextmanager
def scratch() -> Iterator[Path]:
    with tempfile.TemporaryDirectory(prefix="el_eiffel-ftp-") as name:
        yield Path(name)


@contextmanager
def vsftpd(scheme: str = "ftp", **settings: str | int) -> Iterator[Server]:
    """vsftpd at its defaults, which include a umask of 077 and `require_ssl_reuse`."""
    with _prepared(scheme) as server:
        home = server.home
        switches = "listen local_enable write_enable chroot_local_user allow_writeable_chroot"
        config: dict[str, str | int | Path] = {
            **dict.fromkeys(switches.split(), "YES"),
            "anonymous_enable": "NO",
            "listen_address": LOOPBACK,
            "listen_port": server.port,
            "pasv_min_port": server.data_ports[0],
            "pasv_max_port": server.data_ports[-1],
            "secure_chroot_dir": home / "empty",
            "pam_service_name": "other",
            "ssl_enable": "YES" if server.has_tls else "NO",
            "implicit_ssl": "YES" if scheme == "ftps" else "NO",
            "rsa_cert_file": server.certificate,
            "rsa_private_key_file": server.key,
            "seccomp_sandbox": "NO",
            **settings,
        }
        (home / "vsftpd.conf").write_text("".join(f"{key}={value}\n" for key, value in config.items()))
        (home / "empty").mkdir()
        command = [str(PACKAGES / "usr/sbin/vsftpd"), str(home / "vsftpd.conf")]
        with _running(_isolated(command, server, _account(server)), server):
            yield server


@contextmanager
def vsftpd_with_old_certificate() -> Iterator[Server]:
    """Before version 3.2, this common recipe of OpenSSL makes a certificate of X.509's version 1."""
    with scratch() as folder:
        for command in (
            "openssl req -new -newkey rsa:2048 -nodes -subj /CN=server -keyout key -out request",
            "openssl x509 -req -in request -signkey key -out certificate",
        ):
            subprocess.run(shlex.split(command), cwd=folder, check=True, capture_output=True)
        certificate = folder / "certificate"
        with vsftpd("ftpes", rsa_cert_file=str(certificate), rsa_private_key_file=str(folder / "key")) as server:
            shutil.copyfile(certificate, server.certificate)
            yield server


@contextmanager
def pure_ftpd(scheme: str = "ftp", *options: str) -> Iterator[Server]:
    with _prepared(scheme) as server:
        accounts = server.home / "accounts"
        database = server.home / "accounts.pdb"
        accounts.write_text(f"{USER}:{_crypt(server.password)}:{OWNER}:{OWNER}::{server.folder.parent}/./\n")
        subprocess.run([PACKAGES / "usr/bin/pure-pw", "mkdb", database, "-f", accounts], check=True)
        command = [str(PACKAGES / "usr/sbin/pure-ftpd"), f"--bind={LOOPBACK},{server.port}"]
        command += [f"--login=puredb:{database}", f"--pidfile={server.home / 'pid'}", "--noanonymous", "--dontresolve"]
        command += [f"--passiveportrange={server.data_ports[0]}:{server.data_ports[-1]}"]
        if server.has_tls:
            command += ["--tls=3", f"--certfile={server.certificate},{server.key}"]
        with _running(_isolated([*command, *options], server), server):
            yield server


@contextmanager
def proftpd(scheme: str = "ftp", directives: str = "AllowOverwrite on") -> Iterator[Server]:
    """`AllowOverwrite on` is in Debian's config, but not ProFTPD's own default. `$WWW` stands for the site's folder."""
    with _prepared(scheme) as server:
        home = server.home
        accounts = home / "accounts"
        accounts.write_text(_account(server) + "\n")
        accounts.chmod(0o600)
        config = f"""
            ModulePath {PACKAGES / "usr/lib/proftpd"}
            DefaultAddress {LOOPBACK}
            SocketBindTight on
            Port {server.port}
            PassivePorts {server.data_ports[0]} {server.data_ports[-1]}
            UseIPv6 off
            UseReverseDNS off
            User nobody
            Group nogroup
            PidFile {home / "pid"}
            ScoreboardFile {home / "scoreboard"}
            SystemLog {server.log}
            TransferLog none
            WtmpLog off
            DelayTable none
            AuthOrder mod_auth_file.c
            AuthUserFile {accounts}
            DefaultRoot ~
            Umask 022
            {directives.replace("$WWW", str(server.folder))}
        """
        if server.has_tls:
            config += f"""
                LoadModule mod_tls.c
                TLSEngine on
                TLSRequired on
                TLSRSACertificateFile {server.certificate}
                TLSRSACertificateKeyFile {server.key}
            """
        (home / "proftpd.conf").write_text(config + "\n")
        command = [str(PACKAGES / "usr/sbin/proftpd"), "--nodaemon", "--config", str(home / "proftpd.conf")]
        with _running(_isolated(command, server), server):
            yield server


@contextmanager
def pyftpdlib(scheme: str = "ftp") -> Iterator[Server]:
    with _prepared(scheme) as server:
        command = [sys.executable, "-m", "pyftpdlib", "--write", f"--directory={server.folder.parent}"]
        command += [f"--interface={LOOPBACK}", f"--port={server.port}"]
        command += [f"--username={USER}", f"--password={server.password}"]
        if server.has_tls:
            command += ["--tls", "--tls-control-required", "--tls-data-required"]
            command += [f"--certfile={server.certificate}", f"--keyfile={server.key}"]
        with _running(command, server):
            yield server


@contextmanager
def openssh(sftp_options: str = "") -> Iterator[Server]:
    """sshd, for SFTP alone. `bin/ssh` in its home is ssh with a config, a key and known hosts of its own."""
    with _prepared("sftp") as server:
        home = server.home
        for key in ("host_key", "user_key"):
            subprocess.run(["ssh-keygen", "-q", "-t", "ed25519", "-N", "", "-f", home / key], check=True)
        (home / "sshd_config").write_text(f"""
            ListenAddress {LOOPBACK}:{server.port}
            HostKey {home / "host_key"}
            PidFile none
            AuthorizedKeysFile {home / "user_key.pub"}
            AuthenticationMethods publickey
            StrictModes no
            Subsystem sftp internal-sftp
            ForceCommand internal-sftp -d {server.folder.parent} {sftp_options}
        """)
        _write_ssh_client(server)
        accounts = f"sshd:*:{OWNER}:{OWNER}::/run/sshd:/usr/sbin/nologin\n{_account(server)}"
        command = [str(PACKAGES / "usr/sbin/sshd"), "-D", "-e", "-f", str(home / "sshd_config")]
        with _running(_isolated(command, server, accounts), server):
            yield server


def _write_ssh_client(server: Server) -> None:
    home = server.home
    (home / "known_hosts").write_text("test-server " + (home / "host_key.pub").read_text())
    (home / "ssh_config").write_text(f"""
        IdentityFile {home / "user_key"}
        IdentitiesOnly yes
        HostKeyAlias test-server
        UserKnownHostsFile {home / "known_hosts"}
    """)
    wrapper = home / "bin" / "ssh"
    wrapper.parent.mkdir()
    wrapper.write_text(f'#!/bin/sh\nexec {shutil.which("ssh")} -F {home / "ssh_config"} "$@"\n')
    wrapper.chmod(0o755)


@contextmanager
def _prepared(scheme: str) -> Iterator[Server]:
    """A home, a free port and a password for a server that is yet to start."""
    if os.geteuid() != 0 or not (PACKAGES / "complete").exists():
        sys.exit("run tests/servers/unpack.sh, and then this script as root")
    with scratch() as home, _free_ports() as port:
        home.chmod(0o755)
        (home / "root").mkdir()
        os.chown(home / "root", OWNER, OWNER)
        server = Server(scheme, port, secrets.token_hex(12), home)
        if server.has_tls:
            # As a host's customer finds it: self-signed, marked as a CA, and for no name that would match.
            request = shlex.split("openssl req -x509 -newkey rsa:2048 -nodes -days 1 -subj /CN=server")
            request += ["-keyout", str(server.key), "-out", str(server.certificate)]
            subprocess.run(request, check=True, capture_output=True)
        yield server


@contextmanager
def _free_ports() -> Iterator[int]:
    """The first of a block of ports. Its namesake in UDP is held meanwhile, so that no other run takes the block."""
    for port in PORTS[::PORTS_PER_SERVER]:
        with socket.socket(type=socket.SOCK_DGRAM) as claim:
            try:
                claim.bind((LOOPBACK, port))
                socket.create_server((LOOPBACK, port)).close()
            except OSError:
                continue
            yield port
            return
    sys.exit("no block of ports is free")


def _account(server: Server) -> str:
    """The user's line in a passwd file."""
    return f"{USER}:{_crypt(server.password)}:{OWNER}:{OWNER}::{server.folder.parent}:/bin/sh"


def _crypt(password: str) -> str:
    return subprocess.check_output(["openssl", "passwd", "-6", "-stdin"], input=password, text=True).strip()


def _isolated(command: list[str], server: Server, account: str = "") -> list[str]:
    """Runs `command` with a /run and an /etc/passwd of its own, so that the machine's files stay as they are."""
    passwd = server.home / "passwd"
    passwd.write_text(f"root:*:0:0::/root:/bin/sh\nnobody:*:{OWNER}:{OWNER}::/:/usr/sbin/nologin\n{account}\n")
    mounts = f"mount -t tmpfs none /run && mkdir /run/sshd && mount --bind {passwd} /etc/passwd"
    return ["unshare", "--mount", "sh", "-c", f"{mounts} && exec {shlex.join(command)}"]


@contextmanager
def _running(command: list[str], server: Server) -> Iterator[None]:
    output = server.home / "output"
    with (
        output.open("w") as file,
        subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=file, stderr=file, start_new_session=True) as child,
    ):
        try:
            deadline = time.monotonic() + 30
            while not _is_listening(server.port):
                if child.poll() is not None or time.monotonic() > deadline:
                    sys.exit(f"did not start: {' '.join(command)}\n{output.read_text()}")
                time.sleep(0.05)
            yield
        finally:
            child.terminate()


def _is_listening(port: int) -> bool:
    with socket.socket() as probe:
        return probe.connect_ex((LOOPBACK, port)) == 0
