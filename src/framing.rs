//! How frames are delimited on a stream (RFC 5734 §4): four bytes of length, which count
//! themselves, and then the XML.
//!
//! ```
//! use eppgen::{Limits, framing};
//!
//! let bytes = framing::pack(b"<epp/>")?;
//! assert_eq!(bytes[..4], [0, 0, 0, 10]);
//! assert_eq!(framing::unpack(&bytes, &Limits::new())?, Some((&b"<epp/>"[..], &b""[..])));
//! # Ok::<(), framing::LengthError>(())
//! ```

use std::{fmt, io};

#[cfg(feature = "client")]
use tokio::io::{AsyncRead, AsyncReadExt, AsyncWrite, AsyncWriteExt};

use crate::Limits;

const HEADER: usize = 4;

/// A length that no frame may have.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum LengthError {
    /// The length leaves no room for any XML.
    #[non_exhaustive]
    TooShort {
        /// The length, header included.
        length: u64,
    },
    /// The XML would be larger than [`Limits::frame_bytes`], or than a header can say.
    #[non_exhaustive]
    TooLong {
        /// The length, header included.
        length: u64,
        /// The most bytes of XML that are allowed.
        limit: usize,
    },
}

impl fmt::Display for LengthError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::TooShort { length } => {
                write!(f, "the frame's length is {length}, but its header alone takes {HEADER} bytes (RFC 5734 §4)")
            }
            Self::TooLong { length, limit } => {
                write!(f, "the frame's length is {length}, which is past the limit of {limit} bytes of XML")
            }
        }
    }
}

impl std::error::Error for LengthError {}

impl From<LengthError> for io::Error {
    fn from(error: LengthError) -> Self {
        Self::new(io::ErrorKind::InvalidData, error)
    }
}

/// How many bytes of XML follow `header`: at least one, and at most [`Limits::frame_bytes`].
pub fn xml_len(header: [u8; 4], limits: &Limits) -> Result<usize, LengthError> {
    let length = u64::from(u32::from_be_bytes(header));
    let limit = limits.frame_bytes.min(Limits::WIDEST.frame_bytes);
    match usize::try_from(length.saturating_sub(HEADER as u64)) {
        Ok(0) => Err(LengthError::TooShort { length }),
        Ok(len) if len <= limit => Ok(len),
        _ => Err(LengthError::TooLong { length, limit }),
    }
}

/// `xml` behind its header.
pub fn pack(xml: &[u8]) -> Result<Vec<u8>, LengthError> {
    let length = (xml.len() + HEADER) as u64;
    match u32::try_from(length) {
        _ if xml.is_empty() => Err(LengthError::TooShort { length }),
        Ok(length) => Ok([&length.to_be_bytes(), xml].concat()),
        Err(_) => Err(LengthError::TooLong { length, limit: u32::MAX as usize - HEADER }),
    }
}

/// The XML of a frame, and the bytes after it.
type Unpacked<'a> = (&'a [u8], &'a [u8]);

/// The XML of the first frame in `bytes` and the bytes after it, or `None` if it is not all there yet.
pub fn unpack<'a>(bytes: &'a [u8], limits: &Limits) -> Result<Option<Unpacked<'a>>, LengthError> {
    let Some((header, rest)) = bytes.split_first_chunk() else { return Ok(None) };
    Ok(rest.split_at_checked(xml_len(*header, limits)?))
}

/// Reads the XML of one frame, or `None` if the stream ends where a frame would begin.
///
/// Memory is taken as bytes arrive, not as the header promises them. If the future is dropped, part
/// of a frame may be lost, and the stream is of no further use.
///
/// # Errors
///
/// `InvalidData` around a [`LengthError`], `UnexpectedEof` if the stream ends inside a frame, or
/// the stream's own error.
#[cfg(feature = "client")]
pub async fn read(stream: &mut (impl AsyncRead + Unpin), limits: &Limits) -> io::Result<Option<Vec<u8>>> {
    let cut_short =
        |what: String| io::Error::new(io::ErrorKind::UnexpectedEof, format!("the connection closed {what}"));
    let (mut header, mut filled) = ([0; HEADER], 0);
    while filled < HEADER {
        match or_end(stream.read(&mut header[filled..]).await)? {
            0 if filled == 0 => return Ok(None),
            0 => return Err(cut_short("inside a frame's header".into())),
            count => filled += count,
        }
    }
    let len = xml_len(header, limits)?;
    let mut xml = Vec::with_capacity(len.min(64 << 10));
    let mut body = stream.take(len as u64);
    while xml.len() < len {
        if or_end(body.read_buf(&mut xml).await)? == 0 {
            return Err(cut_short(format!("after {} of a frame's {len} bytes", xml.len())));
        }
    }
    Ok(Some(xml))
}

/// Many peers close without TLS's close_notify. Frames have lengths, so a cut is noticed without it.
#[cfg(feature = "client")]
fn or_end(read: io::Result<usize>) -> io::Result<usize> {
    read.or_else(|error| if error.kind() == io::ErrorKind::UnexpectedEof { Ok(0) } else { Err(error) })
}

/// Writes `xml` and its header in one write, and flushes.
#[cfg(feature = "client")]
pub async fn write(stream: &mut (impl AsyncWrite + Unpin), xml: &[u8]) -> io::Result<()> {
    stream.write_all(&pack(xml)?).await?;
    stream.flush().await
}
