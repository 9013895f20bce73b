"""What every room uses and none owns: argument checks, wording, digits, and where files live."""
