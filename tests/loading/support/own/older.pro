other_extension.
