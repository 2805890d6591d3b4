"""Finding where a formula loses digits, and a form of it that does not."""
