"""Projects: activities with precedences that share renewable resources."""
