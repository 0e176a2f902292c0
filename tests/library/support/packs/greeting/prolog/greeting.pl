:- module(greeting, [hello/1]).

hello(world).
