% Programs from the time when table/1 was not built in import this library.

:- module(tabling, []).
