% library(terms) of SICStus Prolog.

:- module(sicstus_terms, [term_variables_bag/2]).
:- set_module(autoload(false)).

%! term_variables_bag(@Term, -Variables)
%  As term_variables/2.
term_variables_bag(Term, Variables) :- term_variables(Term, Variables).
