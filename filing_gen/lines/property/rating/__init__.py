"""From each coverage's change to the manual's loss costs."""
