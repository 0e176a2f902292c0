:- module(lazy, [caller/2, greeting//0]).
:- meta_predicate caller(:, -).
:- flag(lazy_loads, Count, Count + 1).

caller(Module:_, Module).
greeting --> [hello].
