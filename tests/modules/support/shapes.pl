:- module(shapes, [area/2, side/1, colour/1, op(700, xfx, ===>), twice/1, where/1, first_of/2, word//0]).

:- meta_predicate twice(0).
:- module_transparent where/1, first_of/2.

area(square(Side), Area) :- squared(Side, Area).
squared(X, Y) :- Y is X * X.
side(4).
colour(red).
word --> [shape].

twice(Goal) :- Goal, Goal.
where(Module) :- context_module(Module).
first_of(Goal, X) :- call(Goal, X), !.
first_of(_, none).
