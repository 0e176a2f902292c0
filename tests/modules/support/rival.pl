:- module(rival, [side/1, missing/0]).
side(left).
