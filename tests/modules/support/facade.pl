:- module(facade, []).
:- reexport(shapes, [side/1, colour/1 as hue]).
