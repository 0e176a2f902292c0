:- module(lazier, [lazier/1, hidden/1]).
:- flag(lazier_loads, Count, Count + 1).

lazier(yes).
hidden(theirs).
