"""The chapter that shows a user's own series."""
