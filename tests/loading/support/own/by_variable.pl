by_variable.
