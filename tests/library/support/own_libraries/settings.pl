:- module(settings, [setting/2]).

setting(origin, program).
