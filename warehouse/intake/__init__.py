"""From field files to typed rows."""
