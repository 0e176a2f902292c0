:- module(named, [named/1]).

named(yes).
