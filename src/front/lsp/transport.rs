//! Messages on standard input and output.

use std::fs::File;
use std::io::{self, BufReader, ErrorKind};
use std::os::fd::{AsFd, AsRawFd};
use std::sync::mpsc::Sender;

use lsp_server::{Message, Notification};
use lsp_types::notification;

use super::Event;
use crate::front::screen;

pub fn send(message: impl Into<Message>) {
    let mut bytes = Vec::new();
    message.into().write(&mut bytes).expect("memory takes any write");
    screen::print(&String::from_utf8_lossy(&bytes));
}

pub fn notify<N: notification::Notification>(parameters: N::Params) {
    send(Notification::new(N::METHOD.into(), parameters));
}

/// Passes on the client's messages from a thread of their own. A malformed one is skipped.
pub fn listen(events: Sender<Event>) -> io::Result<()> {
    let mut input = BufReader::new(take_standard_input()?);
    let pass_on = move || loop {
        match Message::read(&mut input) {
            Ok(Some(message)) => drop(events.send(Event::Message(message))),
            Err(cause) if cause.kind() == ErrorKind::InvalidData => {
                screen::complain(&format!("skipped a message: {:.200}\n", cause.to_string()));
            }
            Ok(None) | Err(_) => return drop(events.send(Event::Closed)),
        }
    };
    std::thread::Builder::new().spawn(pass_on).map(drop)
}

/// Leaves an empty standard input behind, so that `:load /dev/stdin` in a buffer eats no message.
fn take_standard_input() -> io::Result<File> {
    let (input, empty) = (io::stdin().as_fd().try_clone_to_owned()?, File::open("/dev/null")?);
    // SAFETY: both descriptors are open, and nothing has read from standard input.
    if unsafe { libc::dup2(empty.as_raw_fd(), libc::STDIN_FILENO) } < 0 {
        return Err(io::Error::last_os_error());
    }
    Ok(input.into())
}
