//! Lines of text from bytes in UTF-8, UTF-16, Latin-1 or Windows-1252, ended by LF, CRLF or CR.
//!
//! Nothing past the end of a line is waited for, so that a pipe is answered as it is written.

use std::io::{self, BufRead};

/// What Windows-1252 has where Latin-1 has control codes.
const WINDOWS_1252: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";

#[derive(Clone, Copy, PartialEq, Eq)]
enum Encoding {
    /// UTF-8, and Windows-1252 for a line that is not that.
    Bytes,
    LittleEndian,
    BigEndian,
}

pub struct Lines {
    reader: Box<dyn BufRead + Send>,
    encoding: Option<Encoding>,
    /// Whether the last line ended in CR, so that an LF now would only complete it.
    after_return: bool,
    pub bytes_read: u64,
}

impl Lines {
    pub fn new(reader: impl BufRead + Send + 'static) -> Self {
        Self { reader: Box::new(reader), encoding: None, after_return: false, bytes_read: 0 }
    }

    /// The next line with any end as `\n`, or else nothing. Reading stops soon after `most` bytes or pairs of bytes.
    pub fn next(&mut self, most: usize) -> io::Result<String> {
        let encoding = self.encoding()?;
        let mut units: Vec<u16> = Vec::new();
        while units.len() < most && units.last() != Some(&b'\n'.into()) {
            let Some(unit) = self.unit(encoding)? else { break };
            let is_return = unit == u16::from(b'\r');
            if !(std::mem::replace(&mut self.after_return, is_return) && unit == u16::from(b'\n')) {
                units.push(if is_return { b'\n'.into() } else { unit });
            }
            if encoding == Encoding::Bytes && !is_return && unit != u16::from(b'\n') && !self.run(&mut units)? {
                break;
            }
        }
        if encoding != Encoding::Bytes {
            return Ok(String::from_utf16_lossy(&units));
        }
        let bytes = units.into_iter().map(|unit| unit as u8).collect();
        Ok(String::from_utf8(bytes).unwrap_or_else(|error| error.into_bytes().into_iter().map(windows_1252).collect()))
    }

    /// Takes the bytes at hand that do not end the line. False at the end of the input.
    fn run(&mut self, units: &mut Vec<u16>) -> io::Result<bool> {
        let bytes = self.peek()?;
        let is_end = bytes.is_empty();
        let length = bytes.iter().position(|byte| matches!(byte, b'\r' | b'\n')).unwrap_or(bytes.len());
        units.extend(bytes[..length].iter().copied().map(u16::from));
        self.reader.consume(length);
        self.bytes_read += length as u64;
        Ok(!is_end)
    }

    /// Whether the input starts with more control codes than any text has.
    pub fn is_binary(&mut self) -> io::Result<bool> {
        let (encoding, bytes) = (self.encoding()?, self.peek()?);
        let is_control = |byte: &u8| byte.is_ascii_control() && !byte.is_ascii_whitespace();
        let controls = match encoding {
            Encoding::Bytes => bytes.iter().filter(|byte| is_control(byte)).count(),
            Encoding::LittleEndian => {
                bytes.chunks(2).filter(|pair| matches!(pair, [low, 0] if is_control(low))).count()
            }
            Encoding::BigEndian => bytes.chunks(2).filter(|pair| matches!(pair, [0, low] if is_control(low))).count(),
        };
        Ok(controls > 16 + bytes.len() / 20)
    }

    /// UTF-16 shows itself by a byte-order mark, or by the zero half of a first character.
    fn encoding(&mut self) -> io::Result<Encoding> {
        if let Some(known) = self.encoding {
            return Ok(known);
        }
        let found = match self.peek()? {
            [0xff, 0xfe, ..] | [b'\t'..=b'\r' | b' '..=b'~', 0, ..] => Encoding::LittleEndian,
            [0xfe, 0xff, ..] | [0, b'\t'..=b'\r' | b' '..=b'~', ..] => Encoding::BigEndian,
            _ => Encoding::Bytes,
        };
        Ok(*self.encoding.insert(found))
    }

    fn peek(&mut self) -> io::Result<&[u8]> {
        loop {
            match self.reader.fill_buf() {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
                Ok([]) => return Ok(&[]),
                Ok(_) => return self.reader.fill_buf(),
            }
        }
    }

    fn byte(&mut self) -> io::Result<Option<u8>> {
        let byte = self.peek()?.first().copied();
        self.reader.consume(byte.is_some().into());
        self.bytes_read += u64::from(byte.is_some());
        Ok(byte)
    }

    fn unit(&mut self, encoding: Encoding) -> io::Result<Option<u16>> {
        let Some(first) = self.byte()? else { return Ok(None) };
        let join = match encoding {
            Encoding::Bytes => return Ok(Some(first.into())),
            Encoding::LittleEndian => u16::from_le_bytes,
            Encoding::BigEndian => u16::from_be_bytes,
        };
        Ok(Some(self.byte()?.map_or(char::REPLACEMENT_CHARACTER as u16, |second| join([first, second]))))
    }
}

fn windows_1252(byte: u8) -> char {
    byte.checked_sub(0x80).and_then(|place| WINDOWS_1252.chars().nth(place.into())).unwrap_or(byte.into())
}
