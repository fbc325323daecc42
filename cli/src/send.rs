//! `eppgen send`

use std::env::{self, VarError};
use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use eppgen::client::{self, Builder, ErrorKind, blocking};
use eppgen::epp::Epp;
use eppgen::{Client, Limits, Mode};

use crate::frames::{self, LimitArgs};
use crate::outcome::{Failure, Outcome, complain};

const PASSWORD: &str = "EPPGEN_PASSWORD";

/// Log in to a registry, send frames and print the replies
///
/// The password is taken from EPPGEN_PASSWORD, or else asked for. Frames go out byte for byte and
/// unchecked, and replies are printed as they came, auth info included.
///
/// Exits with 0 if all succeed and with 1 if the registry rejects one, or the login. It stops with 2
/// at a frame that cannot be sent or gets no reply.
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  eppgen send --server epp.example.net:700 --user ClientX --cert me.pem --key me.key check.xml"
)]
pub struct Args {
    /// Files with one frame each; - is standard input
    #[arg(required = true, value_name = "FRAME")]
    frames: Vec<PathBuf>,
    /// The registry
    #[arg(long, value_name = "HOST:PORT")]
    server: String,
    /// The client id
    #[arg(long, value_name = "ID")]
    user: String,
    /// Send no more frames after one is rejected
    #[arg(long)]
    stop_on_rejection: bool,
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

impl Args {
    fn builder(&self) -> Result<Builder, Failure> {
        let timeout = Duration::from_secs(self.timeout);
        let mut builder = Client::builder(&self.server).limits(self.limits.limits());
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

fn read(path: &Path, limits: &Limits) -> Result<(String, Vec<u8>), Failure> {
    let (name, frame) = (frames::name(path), frames::read(path, limits)?);
    match frame.len() {
        0 => Err(misuse(format_args!("{name} is empty"))),
        len if len > limits.frame_bytes => {
            Err(misuse(format_args!("{name} is larger than the limit of {} bytes", limits.frame_bytes)))
        }
        _ => Ok((name, frame)),
    }
}

/// A frame that nobody can see the reply to is not followed by another, so a closed pipe is a failure here.
fn print(reply: &[u8]) -> Outcome {
    let mut out = io::stdout().lock();
    let written = out.write_all(reply).and_then(|()| if reply.ends_with(b"\n") { Ok(()) } else { writeln!(out) });
    written.map_err(|error| misuse(format_args!("cannot write the reply: {error}")))
}

fn exchange(client: &blocking::Client, frame: Vec<u8>) -> Result<Vec<u8>, client::Error> {
    let decoded = eppgen::catalog().decode(&frame, Mode::Lenient);
    if decoded.is_ok_and(|decoded| matches!(decoded.value.downcast_ref(), Some(Epp::Hello(_)))) {
        return client.hello().map(|greeting| greeting.raw().to_vec());
    }
    client.send_raw(frame).map(|reply| reply.raw().to_vec())
}

fn send_all(client: &blocking::Client, frames: Vec<(String, Vec<u8>)>, stop_on_rejection: bool) -> Outcome {
    let (mut outcome, mut left) = (Ok(()), frames.len());
    for (name, frame) in frames {
        left -= 1;
        let error = match exchange(client, frame) {
            Ok(reply) => {
                print(&reply)?;
                continue;
            }
            Err(error) => error,
        };
        complain(format_args!("{name}: {error}"));
        error.raw().map_or(Ok(()), print)?;
        let unsent = if left == 0 { String::new() } else { format!("frames after it that were not sent: {left}") };
        match error.kind() {
            ErrorKind::Rejected if stop_on_rejection => return Err(Failure::Invalid(unsent)),
            ErrorKind::Rejected => outcome = Err(Failure::Invalid(String::new())),
            _ => return Err(Failure::Misuse(unsent)),
        }
    }
    outcome
}

pub fn run(args: &Args) -> Outcome {
    // All are read first, so that a wrong name does not leave a batch half done.
    let limits = args.limits.limits();
    let frames = args.frames.iter().map(|path| read(path, &limits)).collect::<Result<_, _>>()?;
    let client =
        args.builder()?.login_blocking(&args.user, &password(&args.user)?).map_err(|error| match error.kind() {
            ErrorKind::Rejected => Failure::Invalid(format!("error: login: {error}")),
            _ => misuse(format_args!("login: {error}")),
        })?;
    let outcome = send_all(&client, frames, args.stop_on_rejection);
    if let Err(error) = client.logout() {
        complain(format_args!("warning: logout: {error}"));
    }
    outcome
}
