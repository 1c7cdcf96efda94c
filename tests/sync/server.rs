//! libunftp on a port of its own, serving a temporary folder.

use std::fs;
use std::net::TcpListener;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use libunftp::ServerBuilder;
use libunftp::options::ActivePassiveMode;
use rcgen::{BasicConstraints, CertificateParams, CertifiedIssuer, DnType, IsCa, KeyPair};
use tempfile::TempDir;
use tokio::runtime::{self, Runtime};
use unftp_core::auth::{AuthenticationError, Authenticator, Credentials, Principal};
use unftp_sbe_fs::Filesystem;

pub const USER: &str = "deploy";
pub const PASSWORD: &str = "s3cret-of-the-tests";

pub struct Server {
    pub port: u16,
    _runtime: Runtime,
    home: TempDir,
}

impl Server {
    pub fn plain() -> Self {
        Self::start(None)
    }

    /// Insists on TLS, under a certificate for `name` from a CA of its own.
    pub fn secure(name: &str) -> Self {
        Self::start(Some(name))
    }

    fn start(certified_name: Option<&str>) -> Self {
        let home = TempDir::new().unwrap();
        let path = home.path().to_owned();
        fs::create_dir(path.join("root")).unwrap();
        if let Some(name) = certified_name {
            issue_certificate(name, &path);
        }
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        listener.set_nonblocking(true).unwrap();
        let port = listener.local_addr().unwrap().port();
        let runtime = runtime::Builder::new_multi_thread()
            .worker_threads(1)
            .enable_all()
            .build()
            .unwrap();
        runtime.spawn(async move {
            let listener = tokio::net::TcpListener::from_std(listener).unwrap();
            while let Ok((client, _)) = listener.accept().await {
                client.set_nodelay(true).unwrap();
                tokio::spawn(configure(&path).service(client));
            }
        });
        Self {
            port,
            _runtime: runtime,
            home,
        }
    }

    pub fn root(&self) -> PathBuf {
        self.home.path().join("root")
    }

    /// The site's folder, which does not exist at first.
    pub fn www(&self) -> PathBuf {
        self.root().join("public/www")
    }

    pub fn certificate(&self) -> PathBuf {
        self.home.path().join("certificate.pem")
    }

    pub fn authority(&self) -> PathBuf {
        self.home.path().join("authority.pem")
    }
}

fn issue_certificate(name: &str, home: &Path) {
    let mut authority = CertificateParams::default();
    authority.is_ca = IsCa::Ca(BasicConstraints::Unconstrained);
    authority
        .distinguished_name
        .push(DnType::CommonName, "Authority");
    let authority = CertifiedIssuer::self_signed(authority, KeyPair::generate().unwrap()).unwrap();
    let key = KeyPair::generate().unwrap();
    let request = CertificateParams::new([name.to_owned()]).unwrap();
    let certificate = request.signed_by(&key, &authority).unwrap();
    fs::write(home.join("authority.pem"), authority.pem()).unwrap();
    fs::write(home.join("certificate.pem"), certificate.pem()).unwrap();
    fs::write(home.join("key.pem"), key.serialize_pem()).unwrap();
}

fn configure(home: &Path) -> libunftp::Server<Filesystem, unftp_core::auth::DefaultUser> {
    let root = home.join("root");
    let mut builder = ServerBuilder::new(Box::new(move || Filesystem::new(root.clone()).unwrap()))
        .authenticator(Arc::new(OneAccount))
        .active_passive_mode(ActivePassiveMode::ActiveAndPassive);
    if home.join("key.pem").exists() {
        builder = builder
            .ftps(home.join("certificate.pem"), home.join("key.pem"))
            .ftps_required(true, true);
    }
    builder.build().unwrap()
}

#[derive(Debug)]
struct OneAccount;

#[async_trait::async_trait]
impl Authenticator for OneAccount {
    async fn authenticate(
        &self,
        user: &str,
        credentials: &Credentials,
    ) -> Result<Principal, AuthenticationError> {
        let is_known = user == USER && credentials.password.as_deref() == Some(PASSWORD);
        if !is_known {
            return Err(AuthenticationError::BadPassword);
        }
        Ok(Principal {
            username: user.to_owned(),
        })
    }
}
