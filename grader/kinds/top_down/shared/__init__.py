"""What first, follow, ll-table and classify share."""
