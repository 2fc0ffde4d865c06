"""The lines of business. Each is a package here that defines LINE."""
