:- module(native, [native/0]).
:- use_foreign_library(foreign(native)).
