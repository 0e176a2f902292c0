:- module(own_pairs, [pairs_keys/2]).

pairs_keys(_, program).
