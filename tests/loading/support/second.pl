side(3).
