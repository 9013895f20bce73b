"""The density estimate at a given bandwidth, and its peaks."""
