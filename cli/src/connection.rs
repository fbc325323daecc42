//! The flags that say how to reach a registry and log in to it.

use std::env::{self, VarError};
use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};
use std::time::Duration;

use eppgen::client::{Builder, ErrorKind, blocking};
use eppgen::{Client, Limits};

use crate::frames::LimitArgs;
use crate::outcome::Failure;

const PASSWORD: &str = "EPPGEN_PASSWORD";

// Flatten it last, since the headings of its flags hold for any that follow.
#[derive(clap::Args)]
pub struct ConnectionArgs {
    /// The registry
    #[arg(long, value_name = "HOST:PORT")]
    server: String,
    /// The client id
    #[arg(long, value_name = "ID")]
    user: String,
    /// Also log in for this object, besides the standard ones that are offered
    #[arg(long, value_name = "URI")]
    object: Vec<String>,
    /// Also log in for this extension
    #[arg(long, value_name = "URI")]
    extension: Vec<String>,
    /// Send a client id or password that RFC 5730 forbids
    #[arg(long)]
    lenient_login: bool,
    /// Send xsi:schemaLocation in the login and logout
    #[arg(long)]
    schema_location: bool,
    /// A standard namespace, and the registry's spelling of it
    #[arg(long, num_args = 2, value_names = ["STANDARD", "REGISTRY"])]
    alias: Vec<String>,
    /// How long to wait for the connection, and for each reply
    #[arg(long, value_name = "SECONDS", default_value_t = 60, value_parser = clap::value_parser!(u64).range(1..))]
    timeout: u64,
    #[command(flatten)]
    tls: TlsArgs,
    #[command(flatten)]
    limits: LimitArgs,
}

#[derive(clap::Args)]
#[command(next_help_heading = "TLS")]
struct TlsArgs {
    /// The client's certificate and any intermediates, as PEM
    #[arg(long, value_name = "FILE")]
    cert: Option<PathBuf>,
    /// Its key, as PEM, if that is not in the same file
    #[arg(long, value_name = "FILE", requires = "cert")]
    key: Option<PathBuf>,
    /// Trust these certificates, as PEM, in place of the system's
    #[arg(long, value_name = "FILE")]
    ca: Vec<PathBuf>,
    /// The name in the server's certificate, if it is not HOST
    #[arg(long, value_name = "NAME")]
    server_name: Option<String>,
    /// Use no TLS, and send the password in the clear
    #[arg(long, conflicts_with_all = ["cert", "ca", "server_name"])]
    plain: bool,
}

fn misuse(message: impl std::fmt::Display) -> Failure {
    Failure::Misuse(format!("error: {message}"))
}

impl TlsArgs {
    fn apply(&self, mut builder: Builder) -> Result<Builder, Failure> {
        let read = |path: &Path| {
            std::fs::read(path).map_err(|error| misuse(format_args!("cannot read {}: {error}", path.display())))
        };
        if let Some(cert) = &self.cert {
            builder = builder.identity(read(cert)?, read(self.key.as_ref().unwrap_or(cert))?);
        }
        for path in &self.ca {
            builder = builder.root_certificates(read(path)?);
        }
        builder = self.server_name.iter().fold(builder, Builder::server_name);
        Ok(if self.plain { builder.plain_tcp() } else { builder })
    }
}

impl ConnectionArgs {
    pub fn limits(&self) -> Limits {
        self.limits.limits()
    }

    pub fn login(&self) -> Result<blocking::Client, Failure> {
        self.login_with(|builder| builder)
    }

    /// Logs in with what `adjust` makes of the flags' settings.
    pub fn login_with(&self, adjust: impl FnOnce(Builder) -> Builder) -> Result<blocking::Client, Failure> {
        adjust(self.builder()?).login_blocking(&self.user, &password(&self.user)?).map_err(|error| match error.kind() {
            ErrorKind::Rejected => Failure::Invalid(format!("error: login: {error}")),
            _ => misuse(format_args!("login: {error}")),
        })
    }

    fn builder(&self) -> Result<Builder, Failure> {
        let timeout = Duration::from_secs(self.timeout);
        let mut builder = Client::builder(&self.server).limits(self.limits());
        builder = builder.connect_timeout(timeout).write_timeout(timeout).read_timeout(timeout);
        builder = self.object.iter().fold(builder, Builder::add_object);
        builder = self.extension.iter().fold(builder, Builder::add_extension);
        builder =
            self.alias.as_chunks().0.iter().fold(builder, |builder, [standard, own]| builder.alias(standard, own));
        if self.lenient_login {
            builder = builder.lenient_login();
        }
        if self.schema_location {
            builder = builder.schema_location();
        }
        self.tls.apply(builder)
    }
}

fn password(user: &str) -> Result<String, Failure> {
    match env::var(PASSWORD) {
        Ok(password) => Ok(password),
        Err(VarError::NotUnicode(_)) => Err(misuse(format_args!("{PASSWORD} is not Unicode"))),
        Err(VarError::NotPresent) if !io::stderr().is_terminal() => {
            Err(misuse(format_args!("there is no terminal to ask for the password; set {PASSWORD}")))
        }
        Err(VarError::NotPresent) => rpassword::prompt_password(format!("Password for {user}: "))
            .map_err(|error| misuse(format_args!("cannot ask for the password: {error}; set {PASSWORD}"))),
    }
}
