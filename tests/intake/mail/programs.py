"""Messages in the shapes that Gmail, Outlook and Thunderbird give them."""

import base64
import quopri
import textwrap
import uuid
from email.header import Header
from html import escape

BOX = "awards@example.org"


def text_of(letter):
    return letter.get_body(("plain",)).get_content().replace("\r\n", "\n")


def _part(kind, text, charset="utf-8", more=""):
    body = quopri.encodestring(text.encode(charset, "replace")).decode()
    return f'Content-Type: {kind}; charset="{charset}"{more}\nContent-Transfer-Encoding: quoted-printable\n\n{body}\n'


def _multipart(kind, parts):
    mark = uuid.uuid4().hex
    body = "".join(f"--{mark}\n{part}\n" for part in parts)
    return f'Content-Type: multipart/{kind};\n\tboundary="{mark}"\n\n{body}--{mark}--\n'


def _file(name, data, kind="application/octet-stream"):
    data = data.encode() if isinstance(data, str) else data
    if name.endswith(".eml"):
        return f"Content-Type: message/rfc822\nContent-Disposition: attachment\n\n{data.decode()}".replace("\r", "")
    name = name if name.isascii() else Header(name, "utf-8").encode(maxlinelen=0)
    head = f'Content-Type: {kind}; name="{name}"\nContent-Disposition: attachment; filename="{name}"\n'
    return f"{head}Content-Transfer-Encoding: base64\n\n{base64.encodebytes(data).decode()}"


def _message(sender, subject, body, files, reply_to, headers):
    subject = subject if subject.isascii() else Header(subject, "utf-8").encode()
    fields = {"Return-Path": f"<{sender}>", "From": f"Jan Kowalski <{sender}>", "To": BOX, "Subject": subject}
    fields |= {"Date": "Sat, 12 Apr 2025 20:00:00 +0200", "Message-ID": f"<{uuid.uuid4().hex}@mail.example>"}
    if reply_to:
        fields |= dict.fromkeys(("In-Reply-To", "References"), reply_to["Message-ID"])
    head = "".join(f"{name}: {value}\n" for name, value in (fields | headers).items())
    body = _multipart("mixed", [body, *(_file(*file) for file in files.items())]) if files else body
    return f"{head}MIME-Version: 1.0\n{body}".replace("\n", "\r\n").encode()


def _quoted(letter):
    return textwrap.indent(text_of(letter), "> ", lambda line: True)


def gmail(sender, subject="", text="", files=None, reply_to=None, headers=None):
    """Plain text broken at 76 letters, with HTML beside it. The answer stands above the quotation."""
    plain = "\n".join(textwrap.fill(line, 76, expand_tabs=False, replace_whitespace=False) for line in text.split("\n"))
    html = '<div dir="ltr">' + "".join(f"<div>{escape(line) or '<br>'}</div>" for line in text.split("\n")) + "</div>"
    if reply_to:
        subject = subject or f"Re: {reply_to['Subject']}"
        plain += f"\n\nOn Sat, 12 Apr 2025 at 20:15, The club's awards <\n{BOX}> wrote:\n\n{_quoted(reply_to)}"
        html += f'<br><div class="gmail_quote"><div class="gmail_attr">On Sat, 12 Apr 2025 at 20:15, &lt;{BOX}&gt; '
        html += f"wrote:<br></div><blockquote>{escape(text_of(reply_to)).replace(chr(10), '<br>')}</blockquote></div>"
    body = _multipart("alternative", [_part("text/plain", plain), _part("text/html", html)])
    return _message(sender, subject, body, files, reply_to, headers or {})


def outlook(sender, subject="", text="", files=None, reply_to=None, headers=None):
    """In Polish: a code page, a logo, and the earlier message below its own headers with no quote marks."""
    if reply_to:
        subject = subject or f"ODP: {reply_to['Subject']}"
        text += f"\n\n{'_' * 32}\nOd: Awards <{BOX}>\nWysłane: sobota, 12 kwietnia 2025 20:15\nDo: {sender}\n"
        text += f"Temat: {reply_to['Subject']}\n\n{text_of(reply_to)}"
    lines = "".join(f"<p class=MsoNormal>{escape(line) or '&nbsp;'}<o:p></o:p></p>\n" for line in text.split("\n"))
    html = f"<html><head><style>p {{margin:0}}</style></head><body>{lines}<img src='cid:logo'></body></html>"
    forms = [_part("text/plain", text, "iso-8859-2"), _part("text/html", html, "iso-8859-2")]
    logo = _file("image001.png", b"\x89PNG\r\n\x1a\n", "image/png").replace("attachment", "inline")
    body = _multipart("related", [_multipart("alternative", forms), f"Content-ID: <logo>\n{logo}"])
    return _message(sender, subject, body, files, reply_to, headers or {})


def thunderbird(sender, subject="", text="", files=None, reply_to=None, headers=None):
    """Flowed plain text in eight bits, with the answer below the quotation, and a signature."""
    text = "\n".join(" \n".join(textwrap.wrap(line, 72, break_long_words=False)) for line in text.split("\n"))
    if reply_to:
        subject = subject or f"Re: {reply_to['Subject']}"
        text = f"W dniu 12.04.2025 o\xa020:15, Awards pisze:\n{_quoted(reply_to)}\n{text}"
    body = "Content-Type: text/plain; charset=UTF-8; format=flowed\nContent-Transfer-Encoding: 8bit\n\n"
    body += f"{text}\n\n-- \nJan Kowalski, ul. Długa 5\nhttps://www.example.org/jan\n"
    return _message(sender, subject, body, files, reply_to, {"Content-Language": "en-US"} | (headers or {}))


PROGRAMS = (gmail, outlook, thunderbird)
