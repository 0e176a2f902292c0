:- use_module(library(clpr)).
:- include(linear).
