"""SQL as syntax trees: parsing it, finding what it reads, and filling in its blanks."""
