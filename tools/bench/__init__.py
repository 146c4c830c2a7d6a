"""Speed targets, each measured beside its comparison in the same run."""
