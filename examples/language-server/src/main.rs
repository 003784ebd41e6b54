//! A language server for Java, on standard input and output: `cargo run --release` in this folder.
//!
//! Only [`language`] knows Java. To serve another language, copy this package and rewrite that file.

mod features;
mod language;
mod positions;
mod server;

use std::error::Error;

use lsp_server::{Connection, Message};

use server::Server;

fn main() -> Result<(), Box<dyn Error>> {
    let (connection, threads) = Connection::stdio();
    connection.initialize(serde_json::to_value(server::capabilities())?)?;
    let mut server = Server::default();
    for message in &connection.receiver {
        let reply = match message {
            Message::Request(request) if connection.handle_shutdown(&request)? => break,
            Message::Request(request) => Some(server.answer(request).into()),
            Message::Notification(notification) => server.hear(notification).map(Into::into),
            Message::Response(_) => None,
        };
        reply.map(|it| connection.sender.send(it)).transpose()?;
    }
    drop(connection);
    Ok(threads.join()?)
}
