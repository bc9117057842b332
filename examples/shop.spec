# An order is paid for promptly, and before it leaves.
every placed is followed by paid within 30 min per order
every shipped is preceded by paid within 1 day per order
