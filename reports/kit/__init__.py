"""What a method's chapter is made of: results, exhibits, tables, plots and wording."""
