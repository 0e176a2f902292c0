:- module(indexed, [indexed/1]).

indexed(yes).
