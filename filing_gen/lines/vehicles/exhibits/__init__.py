"""The exhibits that both auto lines print."""
