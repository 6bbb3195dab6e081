"""What follows from an event's rules alone, with no log: their sentences, and the slips in them."""
