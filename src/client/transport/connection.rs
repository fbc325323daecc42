//! Frames to and from the registry, in both directions at once.

use std::io;
use std::pin::Pin;
use std::task::{Context, Poll, ready};

use tokio::io::{AsyncWrite, BufReader, ReadHalf, WriteHalf};

use super::AnyStream;
use crate::{Limits, framing};

type Reader = BufReader<ReadHalf<AnyStream>>;
/// A frame, or `None` if the server has closed the connection between two.
pub(in crate::client) type Received = io::Result<Option<Vec<u8>>>;
/// Kept between polls, since reading a frame cannot be given up halfway.
type Reading = Pin<Box<dyn Future<Output = (Reader, Received)> + Send>>;

/// Reading goes on while a frame is written, or a pipeline would stall once both sides' buffers are full.
pub(in crate::client) struct Connection {
    reading: Reading,
    writer: WriteHalf<AnyStream>,
    /// The frame that is being written, and how much of it has been.
    unwritten: (Vec<u8>, usize),
    limits: Limits,
}

fn read(mut reader: Reader, limits: Limits) -> Reading {
    Box::pin(async move {
        let frame = framing::read(&mut reader, &limits).await;
        (reader, frame)
    })
}

impl Connection {
    pub fn new(stream: AnyStream, limits: &Limits) -> Self {
        let (reader, writer) = tokio::io::split(stream);
        Self { reading: read(BufReader::new(reader), *limits), writer, unwritten: (Vec::new(), 0), limits: *limits }
    }

    pub fn poll_receive(&mut self, context: &mut Context<'_>) -> Poll<Received> {
        let (reader, frame) = ready!(self.reading.as_mut().poll(context));
        self.reading = read(reader, self.limits);
        Poll::Ready(frame)
    }

    /// Begins a frame. The one before must be [sent](Self::poll_sent).
    pub fn send(&mut self, xml: &[u8]) -> io::Result<()> {
        self.unwritten = (framing::pack(xml)?, 0);
        Ok(())
    }

    pub fn poll_sent(&mut self, context: &mut Context<'_>) -> Poll<io::Result<()>> {
        let (bytes, written) = &mut self.unwritten;
        while *written < bytes.len() {
            match ready!(Pin::new(&mut self.writer).poll_write(context, &bytes[*written..]))? {
                0 => return Poll::Ready(Err(io::ErrorKind::WriteZero.into())),
                count => *written += count,
            }
        }
        Pin::new(&mut self.writer).poll_flush(context)
    }

    /// Sends TLS's close_notify (RFC 5734 §2).
    pub fn poll_close(&mut self, context: &mut Context<'_>) -> Poll<io::Result<()>> {
        Pin::new(&mut self.writer).poll_shutdown(context)
    }
}
