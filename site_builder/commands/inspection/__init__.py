"""Looking into the scored tables: `explain` and `sql`."""
