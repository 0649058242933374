"""What the files of claims share: games, adversaries, exact numbers and the table of results."""
