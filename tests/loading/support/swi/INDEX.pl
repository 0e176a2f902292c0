index((indexed), 1, indexed, indexed).
index((native), 0, native, native).
index((only_in_theirs), 0, lists, lists).
