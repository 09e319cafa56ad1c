"""Total mortality and survival from a survey's numbers at age."""
