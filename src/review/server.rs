//! The server. It listens on this machine alone, and answers only those who have its address.

use std::io::{self, Read};

use tiny_http::{Header, Method, Request, Response};

use super::session::{self, Class, Reply};

const LARGEST_REQUEST: u64 = 16 << 20;
/// Only the page's own script and style may load, so nothing that a student handed in can run.
const POLICY: &str = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; \
                      frame-ancestors 'none'; form-action 'none'; base-uri 'none'";

pub struct Server {
    http: tiny_http::Server,
    host: String,
    token: String,
}

impl Server {
    pub fn start() -> io::Result<Self> {
        let mut secret = [0; 16];
        getrandom::fill(&mut secret).map_err(|error| io::Error::other(error.to_string()))?;
        let http = tiny_http::Server::http("127.0.0.1:0").map_err(io::Error::other)?;
        Ok(Self {
            host: http.server_addr().to_string(),
            http,
            token: format!("{:032x}", u128::from_le_bytes(secret)),
        })
    }

    pub fn address(&self) -> String {
        format!("http://{}/{}/", self.host, self.token)
    }

    /// Serves until the program is stopped.
    pub fn serve(&self, class: &mut dyn Class) {
        for mut request in self.http.incoming_requests() {
            let Reply { status, kind, body } = self.answer(&mut request, class);
            let headers = [
                ("Content-Type", kind),
                ("Content-Security-Policy", POLICY),
                ("X-Content-Type-Options", "nosniff"),
                ("Referrer-Policy", "no-referrer"),
                ("Cache-Control", "no-store"),
            ];
            let headers = headers
                .into_iter()
                .filter_map(|(name, value)| Header::from_bytes(name, value).ok());
            // A browser that has gone away is no reason to stop.
            let _ = request.respond(headers.fold(
                Response::from_data(body).with_status_code(status),
                Response::with_header,
            ));
        }
    }

    fn answer(&self, request: &mut Request, class: &mut dyn Class) -> Reply {
        // A site that points its own name at this machine still sends that name.
        let mut hosts = request
            .headers()
            .iter()
            .filter(|header| header.field.equiv("Host"));
        let is_own_host =
            hosts.next().is_some_and(|host| host.value == *self.host) && hosts.next().is_none();
        let url = request.url().to_owned();
        let Some(path) = url
            .strip_prefix(&format!("/{}/", self.token))
            .filter(|_| is_own_host)
        else {
            return Reply::refusal(403, "Open the address that huffcost printed.");
        };
        let mut body = Vec::new();
        if request
            .as_reader()
            .take(LARGEST_REQUEST)
            .read_to_end(&mut body)
            .is_err()
        {
            return Reply::refusal(400, "The request was cut short.");
        }
        session::answer(
            class,
            path,
            (*request.method() == Method::Post).then_some(&body),
        )
    }
}
