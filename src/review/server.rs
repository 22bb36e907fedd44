//! The server. It listens on this machine alone, and answers only those who have its address.

use std::{
    io::{self, Read},
    net::{Ipv4Addr, TcpListener},
    sync::Arc,
    time::Duration,
};

use oxhttp::{
    ListeningServer,
    model::{Body, Method, Request, Response, StatusCode, header},
};

use super::session::{Class, Reply, Session};
use crate::crash;

const LARGEST_REQUEST: u64 = 16 << 20;
/// Longer than a browser keeps a connection that it has opened and not used.
const TIMEOUT: Duration = Duration::from_secs(120);
const MOST_CONNECTIONS: usize = 256;
/// Only the page's own script and style may load, so nothing that a student handed in can run.
const POLICY: &str = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; \
                      frame-ancestors 'none'; form-action 'none'; base-uri 'none'";

pub struct Server {
    http: ListeningServer,
    address: Address,
}

#[derive(Clone)]
struct Address {
    host: String,
    token: String,
}

impl Server {
    pub fn start(class: impl Class + 'static) -> io::Result<Self> {
        let mut secret = [0; 16];
        getrandom::fill(&mut secret).map_err(|error| io::Error::other(error.to_string()))?;
        let token = format!("{:032x}", u128::from_le_bytes(secret));
        let session = Arc::new(Session::new(class));
        // oxhttp cannot tell which port it was given, so a free one is found first. Another program
        // may take it in between.
        let listen = || Self::listen(&token, session.clone());
        listen().or_else(|_| listen())
    }

    fn listen(token: &str, session: Arc<Session>) -> io::Result<Self> {
        let socket = TcpListener::bind((Ipv4Addr::LOCALHOST, 0))?.local_addr()?;
        let address = Address {
            host: socket.to_string(),
            token: token.to_owned(),
        };
        let own = address.clone();
        let http = oxhttp::Server::new(move |request| response(answer(request, &own, &session)))
            .bind(socket)
            .with_global_timeout(TIMEOUT)
            .with_max_concurrent_connections(MOST_CONNECTIONS)
            .spawn()?;
        Ok(Self { http, address })
    }

    pub fn address(&self) -> String {
        format!("http://{}/{}/", self.address.host, self.address.token)
    }

    /// Serves until the program is stopped.
    pub fn wait(self) -> io::Result<()> {
        self.http.join()
    }
}

fn answer(request: &mut Request<Body>, own: &Address, session: &Session) -> Reply {
    // A site that points its own name at this machine still sends that name.
    let is_own_host = request
        .headers()
        .get_all(header::HOST)
        .iter()
        .eq([own.host.as_str()]);
    let url = request.uri().path().to_owned();
    let Some(path) = url
        .strip_prefix(&format!("/{}/", own.token))
        .filter(|_| is_own_host)
    else {
        return Reply::refusal(
            StatusCode::FORBIDDEN,
            "Open the address that huffcost printed.",
        );
    };
    let mut body = Vec::new();
    match request
        .body_mut()
        .take(LARGEST_REQUEST + 1)
        .read_to_end(&mut body)
    {
        Err(_) => Reply::refusal(StatusCode::BAD_REQUEST, "The request was cut short."),
        Ok(length) if length as u64 > LARGEST_REQUEST => {
            Reply::refusal(StatusCode::PAYLOAD_TOO_LARGE, "The request is too large.")
        }
        Ok(_) => {
            let posted = (request.method() == Method::POST).then_some(&body[..]);
            crash::caught(|| session.answer(path, posted)).unwrap_or_else(|said| {
                Reply::refusal(
                    StatusCode::INTERNAL_SERVER_ERROR,
                    &format!("huffcost failed: {said}"),
                )
            })
        }
    }
}

fn response(Reply { status, kind, body }: Reply) -> Response<Body> {
    Response::builder()
        .status(status)
        .header(header::CONTENT_TYPE, kind)
        .header(header::CONTENT_SECURITY_POLICY, POLICY)
        .header(header::X_CONTENT_TYPE_OPTIONS, "nosniff")
        .header(header::REFERRER_POLICY, "no-referrer")
        .header(header::CACHE_CONTROL, "no-store")
        .body(body.into())
        .expect("the headers are our own")
}
