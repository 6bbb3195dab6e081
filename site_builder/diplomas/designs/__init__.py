"""What stands where on a diploma."""
