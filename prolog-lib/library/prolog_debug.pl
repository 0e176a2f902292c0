% The library in which SWI-Prolog has spy/1 and its kin, which are built in.

:- module(prolog_debug_tools, []).
