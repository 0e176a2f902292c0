secret(42).
