"""What is measured, as certified enclosures, and what is promised."""
