"""Make the schedule, and size the stock of equipment, that space allocation starts from."""
