"""Reading the warehouse: ad hoc SQL, its dialects, the data dictionary and lineage."""
