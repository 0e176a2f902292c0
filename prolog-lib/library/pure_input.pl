% Another name for library(pio), whose predicates load on first use.

:- module(pure_input, []).
