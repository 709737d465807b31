"""What a method's partial needs beyond its details. Each module has a `view`, and is named after its method."""
