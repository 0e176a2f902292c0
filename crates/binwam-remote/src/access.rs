//! Where a broker is, and how to get in.
//!
//! Invariant: credentials are cut out of a URL before anything else sees it, and [`Access`] has no
//! printed form. An error about an option that may hold one does not quote the option.

use async_nats::{ConnectOptions, ServerAddr};
use binwam_builtins::remote::{HIDDEN, Options, keep_secret};
use binwam_machine::{Call, Error};

use crate::codec::text_of;

#[derive(Clone, PartialEq, Eq, Hash)]
enum Login {
    Password {
        user: String,
        password: String,
    },
    Token(String),
    /// A file with a user's JWT and seed.
    Credentials(String),
    /// A file with a seed.
    Nkey(String),
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Access {
    servers: Vec<ServerAddr>,
    login: Option<Login>,
    requires_tls: bool,
    authority: Option<String>,
    /// The files of the client's certificate and key.
    identity: Option<(String, String)>,
}

/// The servers of a URL, or of several with commas between, and the first login in them.
fn parse(urls: &str) -> Option<(Vec<ServerAddr>, Option<Login>)> {
    let has_scheme = |url: &str| url.starts_with("nats://") || url.starts_with("tls://");
    let decoded = |text| percent_encoding::percent_decode_str(text).decode_utf8_lossy().into();
    // A password may hold a comma, a slash or an at sign.
    let commas = urls.match_indices(',').map(|(at, _)| at).filter(|at| has_scheme(&urls[at + 1..]));
    let (mut servers, mut login, mut start) = (Vec::new(), None, 0);
    for end in commas.chain([urls.len()]) {
        let (scheme, mut place) =
            Some(&urls[start..end]).filter(|url| has_scheme(url))?.split_once("://")?;
        if let Some((who, host)) = place.rsplit_once('@') {
            login.get_or_insert_with(|| match who.split_once(':') {
                Some((user, word)) => {
                    Login::Password { user: decoded(user), password: decoded(word) }
                }
                None => Login::Token(decoded(who)),
            });
            place = host;
        }
        let place = place.trim_end_matches('/');
        if place.is_empty() || place.contains(['/', '?', '#', ',']) {
            return None;
        }
        servers.push(format!("{scheme}://{place}").parse().ok()?);
        start = end + 1;
    }
    Some((servers, login))
}

/// The login among `user`, `password`, `token`, `credentials` and `nkey`.
fn login([user, password, token, credentials, nkey]: [Option<String>; 5]) -> Option<Login> {
    let password =
        user.map(|user| Login::Password { user, password: password.unwrap_or_default() });
    password
        .or(token.map(Login::Token))
        .or(credentials.map(Login::Credentials))
        .or(nkey.map(Login::Nkey))
}

fn variable(name: &str) -> Option<String> {
    std::env::var(name).ok().filter(|value| !value.is_empty())
}

impl Access {
    /// Options come before the URL, and that before the environment.
    pub fn new(call: &mut Call, options: &Options) -> Result<Access, Error> {
        let hidden = call.atom(HIDDEN);
        let text = |name| match options.get(name) {
            Some(value) if call.is_var(value) => Err(Error::Instantiation),
            Some(value) => text_of(call, value).map(Some).ok_or(Error::Type("text", hidden)),
            None => Ok(None),
        };
        let url = text("url")?.ok_or(Error::Existence("option", call.atom("url")))?;
        let (password, token) = (text("password")?, text("token")?);
        [&password, &token].into_iter().flatten().for_each(|word| keep_secret(call, word));
        let password = password.or_else(|| variable("NATS_PASSWORD"));
        let given = [text("user")?, password.clone(), token, text("credentials")?, text("nkey")?];
        let [user, token, credentials, nkey] =
            ["NATS_USER", "NATS_TOKEN", "NATS_CREDS", "NATS_NKEY"].map(variable);
        let file = |name, fallback| Ok::<_, Error>(text(name)?.or_else(|| variable(fallback)));
        let authority = file("tls_ca", "NATS_CA")?;
        let identity = match (file("tls_cert", "NATS_CERT")?, file("tls_key", "NATS_KEY")?) {
            (Some(_), None) => return Err(Error::Existence("option", call.atom("tls_key"))),
            (None, Some(_)) => return Err(Error::Existence("option", call.atom("tls_cert"))),
            (certificate, key) => certificate.zip(key),
        };
        let requires_tls = options.get("tls").map_or(Ok(false), |value| call.bool_of(value))?;
        let Some((servers, in_url)) = parse(&url) else {
            let form = "a broker is written nats://HOST:PORT or tls://HOST:PORT";
            return Err(call.explained(Error::Domain("broker_url", hidden), form));
        };
        let login =
            login(given).or(in_url).or_else(|| login([user, password, token, credentials, nkey]));
        Ok(Access { servers, login, requires_tls, authority, identity })
    }

    pub fn servers(&self) -> &[ServerAddr] {
        &self.servers
    }

    /// The URL without its credentials.
    pub fn address(&self) -> String {
        self.servers.iter().map(ServerAddr::as_url_str).collect::<Vec<_>>().join(",")
    }

    /// Blocks: a file may be a pipe.
    pub fn connect_options(&self) -> Result<ConnectOptions, String> {
        let read = |path| std::fs::read_to_string(path).map_err(|error| error.to_string());
        // The option may hold the secret itself by mistake, so the file is not named.
        let unusable = |why| format!("the file of credentials cannot be used: {why}");
        let mut options = ConnectOptions::new().require_tls(self.requires_tls);
        options = match self.login.clone() {
            Some(Login::Password { user, password }) => options.user_and_password(user, password),
            Some(Login::Token(token)) => options.token(token),
            Some(Login::Credentials(path)) => read(path)
                .and_then(|text| options.credentials(&text).or(Err("no JWT and seed".into())))
                .map_err(unusable)?,
            Some(Login::Nkey(path)) => options.nkey(read(path).map_err(unusable)?.trim().into()),
            None => options,
        };
        if let Some(path) = &self.authority {
            options = options.add_root_certificates(path.into());
        }
        if let Some((certificate, key)) = &self.identity {
            options = options.add_client_certificate(certificate.into(), key.into());
        }
        Ok(options)
    }
}

#[cfg(test)]
#[test]
fn credentials_are_cut_out_of_urls() {
    let read = |url| {
        let (servers, login) = parse(url)?;
        let login = match login {
            Some(Login::Password { user, password }) => format!("{user} {password}"),
            Some(Login::Token(token)) => token,
            _ => String::new(),
        };
        let servers: Vec<_> = servers.iter().map(ServerAddr::as_url_str).collect();
        Some(format!("{} [{login}]", servers.join(" ")))
    };
    for (url, parts) in [
        ("nats://a:1", "nats://a:1 []"),
        ("tls://word@a/", "tls://a [word]"),
        ("nats://u:12/x,y@z%21@a:1", "nats://a:1 [u 12/x,y@z!]"),
        ("nats://u:p@a:1,nats://u:p@[::1]:2", "nats://a:1 nats://[::1]:2 [u p]"),
    ] {
        assert_eq!(read(url).as_deref(), Some(parts));
    }
    for url in ["", "a:1", "http://a", "nats://", "nats://u:word", "nats://a/b", "nats://a,b"] {
        assert_eq!(read(url), None, "{url}");
    }
}
