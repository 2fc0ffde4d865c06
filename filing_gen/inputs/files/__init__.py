"""From a file's bytes to a grid of text, or to YAML that knows its lines."""
