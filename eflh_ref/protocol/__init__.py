"""What another implementation shows us, in a reply or in a log, and to how many digits."""
