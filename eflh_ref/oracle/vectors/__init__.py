"""The shipped test vectors, and the code that draws them."""
