//! A go-between that passes a connection on to a broker, and spoils some of the tells in it.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::net::{Shutdown, TcpListener, TcpStream};
use std::thread::{JoinHandle, spawn};

use crate::broker::Broker;

pub enum Fate {
    Passed,
    /// The broker gets it, and its answer goes astray.
    AnswerLost,
    /// The broker does not get it, and this is the answer.
    Answered(&'static str),
}

pub struct Relay {
    pub url: String,
    thread: JoinHandle<usize>,
}

impl Relay {
    /// `fate` gets the number of each message for a hub, from 1.
    pub fn start(broker: &Broker, fate: fn(usize) -> Fate) -> Relay {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let (url, port) = (format!("nats://{}", listener.local_addr().unwrap()), broker.port);
        let thread = spawn(move || {
            let (client, _) = listener.accept().unwrap();
            let mut server = TcpStream::connect(format!("127.0.0.1:{port}")).unwrap();
            let [mut from, mut to] = [&server, &client].map(|end| end.try_clone().unwrap());
            [&from, &to].iter().for_each(|end| end.set_nodelay(true).unwrap());
            spawn(move || io::copy(&mut from, &mut to));
            let (mut client, mut tells) = (BufReader::new(client), 0);
            let mut next_fate = || {
                tells += 1;
                fate(tells)
            };
            while pass_on(&mut client, &mut server, &mut next_fate).is_ok() {}
            let _ = server.shutdown(Shutdown::Both);
            tells
        });
        Relay { url, thread }
    }

    /// Waits for the connection's end, and gives the number of messages that were sent to hubs.
    pub fn finish(self) -> usize {
        self.thread.join().unwrap()
    }
}

/// One command of the client's.
fn pass_on(
    client: &mut BufReader<TcpStream>,
    server: &mut TcpStream,
    fate: &mut impl FnMut() -> Fate,
) -> io::Result<()> {
    let mut line = String::new();
    if client.read_line(&mut line)? == 0 {
        return Err(io::ErrorKind::UnexpectedEof.into());
    }
    let words: Vec<&str> = line.split_whitespace().collect();
    let mut body = match words[..] {
        ["PUB" | "HPUB", .., size] => vec![0; size.parse::<usize>().unwrap() + 2],
        _ => Vec::new(),
    };
    client.read_exact(&mut body)?;
    if let ["HPUB", subject, inbox, _, _] = words[..]
        && subject.starts_with("binwam.1.hub.")
    {
        match fate() {
            Fate::Passed => {}
            Fate::AnswerLost => line = line.replace(inbox, "astray"),
            Fate::Answered(answer) => {
                line = format!("PUB {inbox} {}\r\n", answer.len());
                body = format!("{answer}\r\n").into();
            }
        }
    }
    server.write_all(&[line.as_bytes(), &body].concat())
}
