:- module(point, []).

P.scaled(K) := point{x:X, y:Y} :- X is P.x * K, Y is P.y * K.
P.norm() := Norm :- Norm is sqrt(P.x ** 2 + P.y ** 2).
P.coordinate() := P.x.
P.coordinate() := P.y.
