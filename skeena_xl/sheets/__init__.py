"""What each sheet holds: its declaration, its reading and checking, and its result tables."""
