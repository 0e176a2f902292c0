:- module(lists, [append/3]).

append(other, other, other).
