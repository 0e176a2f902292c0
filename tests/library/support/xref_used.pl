:- module(xref_used, [each/2, unused/0, op(700, xfx, <~)]).
:- meta_predicate each(1, +).

each(Goal, List) :- maplist(Goal, List).
unused.
