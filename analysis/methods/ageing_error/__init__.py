"""The precision and bias of repeated readings of age."""
