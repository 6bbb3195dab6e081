"""What a message holds and asks for. Nothing here changes the site or the mailbox."""
