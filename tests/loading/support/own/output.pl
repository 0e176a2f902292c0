:- module(own_output, [own_output/0]).

own_output.
