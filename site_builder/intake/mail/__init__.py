"""Reads a mailbox by IMAP and answers by SMTP. It knows nothing of logs or awards."""
