"""From the filed changes to the final ones, by way of an amendment's caps, limits and phases."""
