//! Reads replies in all the forms that servers send, and rewrites each as one line that suppaftp
//! understands.

use std::io::{self, BufRead, ErrorKind, Read};

const MAX_REPLY_BYTES: u64 = 1024 * 1024;
/// "Wait a moment": the real greeting follows.
const READY_SOON: &str = "120";
const ENTERING_PASSIVE_MODE: &str = "227";

/// The next reply as `<code> <text>\r\n`, in UTF-8.
pub fn read(connection: &mut impl BufRead) -> io::Result<String> {
    let mut connection = connection.take(MAX_REPLY_BYTES);
    loop {
        let ReplyLines { code, text } = read_lines(&mut connection)?;
        let text = match code.as_str() {
            READY_SOON => continue,
            ENTERING_PASSIVE_MODE => address_in_parentheses(&text).unwrap_or(text),
            _ => text,
        };
        return Ok(format!("{code} {text}\r\n"));
    }
}

struct ReplyLines {
    code: String,
    text: String,
}

/// A reply that starts with `123-` goes on until a line starts with `123 `, whatever the lines
/// between start with.
fn read_lines(connection: &mut impl BufRead) -> io::Result<ReplyLines> {
    let first = read_line(connection)?;
    let Some((code, rest)) = first
        .split_at_checked(3)
        .filter(|(code, _)| code.bytes().all(|byte| byte.is_ascii_digit()))
    else {
        return Err(io::Error::other("the server's answer is not FTP"));
    };
    let mut goes_on = rest.starts_with('-');
    let mut parts = vec![without_separator(rest)];
    while goes_on {
        let line = read_line(connection)?;
        match line.strip_prefix(code) {
            Some(rest) if rest.is_empty() || rest.starts_with([' ', '-']) => {
                goes_on = rest.starts_with('-');
                parts.push(without_separator(rest));
            }
            _ => parts.push(line.trim().to_owned()),
        }
    }
    Ok(ReplyLines {
        code: code.to_owned(),
        text: parts.join(" "),
    })
}

/// The text of a line, given all that follows its code.
fn without_separator(after_code: &str) -> String {
    after_code
        .strip_prefix('-')
        .unwrap_or(after_code)
        .trim()
        .to_owned()
}

/// One line without its end. Servers write their messages in any encoding, and only the ASCII in
/// them matters.
fn read_line(connection: &mut impl BufRead) -> io::Result<String> {
    let mut line = Vec::new();
    connection.read_until(b'\n', &mut line)?;
    if !line.ends_with(b"\n") {
        return Err(io::Error::new(
            ErrorKind::UnexpectedEof,
            "the connection closed before the reply",
        ));
    }
    Ok(String::from_utf8_lossy(&line)
        .trim_end_matches(['\r', '\n'])
        .to_owned())
}

/// The six numbers of a reply to PASV, which need not stand in parentheses (RFC 1123, 4.1.2.6).
fn address_in_parentheses(text: &str) -> Option<String> {
    let text = text.replace(", ", ",");
    let mut runs = text.split(|character: char| !character.is_ascii_digit() && character != ',');
    let is_address = |run: &&str| run.split(',').filter(|number| !number.is_empty()).count() == 6;
    let address = runs.find(is_address)?.trim_matches(',');
    Some(format!("Entering Passive Mode ({address})"))
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    #[test]
    fn each_form_of_reply_becomes_one_line() {
        let forms: [(&[u8], &str); 7] = [
            (b"200\n", "200 \r\n"),
            (b"120 In a minute\r\n220 Ready\r\n", "220 Ready\r\n"),
            (
                b"230-You are\r\n150 users online\r\n230-of\r\n2300\r\n230 many\r\n",
                "230 You are 150 users online of 2300 many\r\n",
            ),
            (
                b"227 =10,0,0,1,4,5\r\n",
                "227 Entering Passive Mode (10,0,0,1,4,5)\r\n",
            ),
            (b"227 Mode 2, 10, 0\r\n", "227 Mode 2, 10, 0\r\n"),
            (
                b"227 Entr\xe9e (10, 0, 0, 1, 4, 5).\r\n",
                "227 Entering Passive Mode (10,0,0,1,4,5)\r\n",
            ),
            (
                b"229 Entr\xe9e (|||5|)\r\n",
                "229 Entr\u{fffd}e (|||5|)\r\n",
            ),
        ];
        for (mut sent, expected) in forms {
            assert_eq!(read(&mut sent).unwrap(), expected);
            assert!(sent.is_empty(), "{expected}");
        }
    }

    #[test]
    fn a_reply_that_never_ends_is_an_error() {
        let mut endless = io::BufReader::new(b"220-".chain(io::repeat(b'\n')));
        assert!(read(&mut endless).is_err());
    }

    proptest! {
        #[test]
        fn any_text_gives_one_line_or_an_error(sent in "[0-27é ,\r\n-]{0,24}") {
            if let Ok(reply) = read(&mut sent.as_bytes()) {
                prop_assert_eq!(reply.matches('\n').count(), 1);
            }
        }
    }
}
