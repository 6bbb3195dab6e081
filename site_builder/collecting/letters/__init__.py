"""The words of the letters. Their translations are in locales/<language>/mail.po."""
