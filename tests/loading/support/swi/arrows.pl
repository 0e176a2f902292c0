:- module(arrows, [op(700, xfx, ===>), rule/1, spelled/1, hooked/0]).
:- use_module(library(solver)).
:- autoload(library(native), [native/0]).
:- autoload(library(nowhere)).

rule(a ===> Solution) :- solve(Solution).
spelled("text").
hooked :- marker.
marker.
