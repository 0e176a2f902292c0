:- use_module(library(clpq)).
:- include(linear).
