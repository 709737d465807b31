"""The mathematics, as pure functions and curves. Nothing here knows of files or claims."""
