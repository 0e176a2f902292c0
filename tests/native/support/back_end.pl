:- module(back_end, [has_back_end/0]).

has_back_end :- current_prolog_flag(arch, 'x86_64-linux').
