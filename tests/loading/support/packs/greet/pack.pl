name(greet).
