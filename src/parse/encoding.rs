//! Files as editors save them.

use super::layout::holds;
use crate::error::{Error, Result};
use std::io::Read;
use std::path::Path;

/// The text of a file of at most `most` bytes.
pub fn read_file(path: &Path, most: u64) -> Result<String> {
    let file = std::fs::File::open(path).map_err(|cause| Error::input(format!("cannot read it: {cause}")));
    let size = |file: &std::fs::File| file.metadata().map_or(0, |about| about.len());
    file.and_then(|file| read_sized(size(&file), file, most)).map_err(|error| error.within(path.display()))
}

pub fn read_text(reader: impl Read, most: u64) -> Result<String> {
    read_sized(0, reader, most)
}

fn read_sized(expected: u64, reader: impl Read, most: u64) -> Result<String> {
    let mut bytes = Vec::with_capacity(expected.min(most) as usize + 1);
    reader.take(most + 1).read_to_end(&mut bytes).map_err(|cause| Error::input(format!("cannot read it: {cause}")))?;
    if bytes.len() as u64 > most {
        return Err(Error::limit(format!("it is longer than the limit of {} MiB", most >> 20)));
    }
    decode(bytes)
}

/// UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, and with any kind of line ending.
pub fn decode(bytes: Vec<u8>) -> Result<String> {
    let mut text = match bytes[..] {
        [0xff, 0xfe, 0, 0, ..] | [1..=255, 0, 0, 0, ..] => wide(&bytes, |unit: [u8; 4]| u32::from_le_bytes(unit))?,
        [0, 0, 0xfe, 0xff, ..] | [0, 0, 0, 1..=255, ..] => wide(&bytes, |unit: [u8; 4]| u32::from_be_bytes(unit))?,
        [0xff, 0xfe, ..] | [1..=255, 0, ..] => wide(&bytes, |unit: [u8; 2]| u16::from_le_bytes(unit).into())?,
        [0xfe, 0xff, ..] | [0, 1..=255, ..] => wide(&bytes, |unit: [u8; 2]| u16::from_be_bytes(unit).into())?,
        _ => String::from_utf8(bytes).map_err(|error| {
            let (bytes, valid) = (error.as_bytes(), error.utf8_error().valid_up_to());
            let line = 1 + bytes[..valid].iter().filter(|&&byte| byte == b'\n').count();
            Error::input(format!("line {line}: the byte 0x{:02X} is not UTF-8; the file may be in a legacy code page, so save it as UTF-8", bytes[valid]))
        })?,
    };
    if text.starts_with('\u{feff}') {
        text = text.trim_start_matches('\u{feff}').to_owned();
    }
    if holds(&text, b'\r') {
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n");
    }
    // The end-of-file mark of DOS.
    text.truncate(text.trim_end_matches('\u{1a}').len());
    Ok(text)
}

fn wide<const N: usize>(bytes: &[u8], unit: fn([u8; N]) -> u32) -> Result<String> {
    let (units, rest) = bytes.as_chunks::<N>();
    let units = units.iter().map(|&bytes| unit(bytes));
    let text: Option<String> = match N {
        2 => char::decode_utf16(units.map(|unit| unit as u16)).map(Result::ok).collect(),
        _ => units.map(char::from_u32).collect(),
    };
    text.filter(|_| rest.is_empty())
        .ok_or_else(|| Error::input(format!("it starts like UTF-{} but is damaged; save it as UTF-8", 8 * N)))
}
