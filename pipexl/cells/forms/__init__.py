"""The text forms of the arguments that describe a line."""
