//! From bytes as people save them to UTF-8 text with `\n` line ends.

use std::io::{self, Read};

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};
use flate2::read::MultiGzDecoder;

use crate::format::limits;

const GZIP: &[u8] = b"\x1f\x8b";

/// The first bytes of containers that are not read.
const FOREIGN: [(&[u8], &str); 6] = [
    (b"PK\x03\x04", "a zip archive or a spreadsheet"),
    (b"BZh9", "packed with bzip2"),
    (b"\xfd7zXZ", "packed with xz"),
    (b"\x28\xb5\x2f\xfd", "packed with zstd"),
    (b"\xff\xfe\0\0", "in UTF-32"),
    (b"\0\0\xfe\xff", "in UTF-32"),
];

/// The text in these bytes, or why there is none.
pub(super) fn decode(mut bytes: Vec<u8>) -> Result<String, String> {
    if bytes.starts_with(GZIP) {
        bytes = unpack(&bytes)?;
    }
    if let Some((_, kind)) = FOREIGN.iter().find(|(mark, _)| bytes.starts_with(mark)) {
        return Err(format!(
            "the file is {kind}; give it as UTF-8 text, plain or gzipped"
        ));
    }
    let text = match wide_encoding(&bytes) {
        Some(encoding) => match encoding.decode_with_bom_removal(&bytes) {
            (text, false) => text.into_owned(),
            (_, true) => return Err("the UTF-16 text is damaged or truncated".into()),
        },
        // Code pages agree on all that carries meaning here; they differ only in names and comments.
        None => String::from_utf8(bytes)
            .unwrap_or_else(|legacy| WINDOWS_1252.decode(legacy.as_bytes()).0.into_owned()),
    };
    if text.contains('\0') {
        return Err("the file holds zero bytes, so it is damaged or is not text".into());
    }
    Ok(text)
}

/// Past a first part, measures before it stores, so that a small file cannot fill the memory.
fn unpack(packed: &[u8]) -> Result<Vec<u8>, String> {
    const FIRST_PART: u64 = 14 << 20;
    let damaged = |error: io::Error| format!("the gzip data is damaged or truncated ({error})");
    let open = |limit| MultiGzDecoder::new(packed).take(limit + 1);
    let mut bytes = Vec::new();
    if open(FIRST_PART).read_to_end(&mut bytes).map_err(damaged)? as u64 <= FIRST_PART {
        return Ok(bytes);
    }
    let length = io::copy(&mut open(limits::UNPACKED_BYTES), &mut io::sink()).map_err(damaged)?;
    if length > limits::UNPACKED_BYTES {
        return Err(format!(
            "the file unpacks to more than the limit of {} MiB; if that is meant, unpack it first",
            limits::UNPACKED_BYTES >> 20
        ));
    }
    limits::reserve(2.0 * length as f64, "unpacking it").map_err(|error| error.to_string())?;
    bytes = Vec::with_capacity(length as usize);
    open(length).read_to_end(&mut bytes).map_err(damaged)?;
    Ok(bytes)
}

/// UTF-16, known by its mark or by the zero half of a first ASCII character.
fn wide_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    match bytes {
        [0xff, 0xfe, ..] | [1..0x80, 0, 1..=0xff, ..] => Some(UTF_16LE),
        [0xfe, 0xff, ..] | [0, 1..0x80, ..] => Some(UTF_16BE),
        _ => None,
    }
}

/// Makes every line end `\n`, and drops the marks that an editor does not show.
pub(super) fn tidy(mut text: String) -> String {
    if text.contains('\r') {
        text = text.replace("\r\n", "\n").replace('\r', "\n");
    }
    if !text.is_ascii() {
        text.retain(|c| !matches!(c, '\u{feff}' | '\u{200b}' | '\u{200e}' | '\u{200f}'));
        text = text.replace(['\u{85}', '\u{2028}', '\u{2029}'], "\n");
    }
    // DOS ends a file with Ctrl-Z.
    text.truncate(text.trim_end_matches('\u{1a}').len());
    text
}
