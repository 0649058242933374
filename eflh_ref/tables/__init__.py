"""Tables and logs of plays, read as people save them."""
