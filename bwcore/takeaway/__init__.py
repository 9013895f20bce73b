"""What a visitor takes away: code for other libraries, a methods sentence, tables and a report."""
