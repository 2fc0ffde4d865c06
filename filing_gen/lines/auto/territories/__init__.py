"""From a coverage's statewide change to each territory's base loss cost."""
