"""How an amendment's terms become changes, for every line."""
