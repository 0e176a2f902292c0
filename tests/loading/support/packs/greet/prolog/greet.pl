:- module(greet, [greet/1]).

greet(hello).
