"""What analysts do with a warehouse: query it, look things up in it, and export it."""
