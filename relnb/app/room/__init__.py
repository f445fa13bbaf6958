"""The instructor's view of the room. docs/room.md says what it counts."""
