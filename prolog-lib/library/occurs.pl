/*  Finding and counting subterms. The _term predicates compare by unification, and the _var ones
    by identity.
*/

:- module(occurs,
          [ contains_term/2, contains_var/2, free_of_term/2, free_of_var/2, occurrences_of_term/3,
            occurrences_of_var/3, sub_term/2, sub_term_shared_variables/3, sub_var/2
          ]).

%! sub_term(?Sub, +Term)
%  Sub is Term or occurs in it. Enumerates from the top down and from left to right.
sub_term(Sub, Term) :-
    (   compound(Term), compound_name_arity(Term, _, Arity), Arity > 0
    ->  ( Sub = Term ; in_arguments(1, Arity, Term, Sub) )
    ;   Sub = Term
    ).

in_arguments(N, Arity, Term, Sub) :-
    arg(N, Term, Argument),
    (   N =:= Arity -> sub_term(Sub, Argument)
    ;   ( sub_term(Sub, Argument) ; Next is N + 1, in_arguments(Next, Arity, Term, Sub) )
    ).

%! sub_var(@Sub, @Term)
%  Sub is identical to a subterm of Term.
sub_var(Sub, Term) :- sub_term(Found, Term), Found == Sub, !.

%! contains_term(?Sub, +Term)
%  Sub unifies with a subterm of Term: the first that it can.
contains_term(Sub, Term) :- sub_term(Sub, Term), !.

%! contains_var(@Sub, @Term)
%  The same as sub_var/2.
contains_var(Sub, Term) :- sub_var(Sub, Term).

%! free_of_term(@Sub, @Term)
%  Sub unifies with no subterm of Term.
free_of_term(Sub, Term) :- \+ sub_term(Sub, Term).

%! free_of_var(@Sub, @Term)
%  Sub is identical to no subterm of Term.
free_of_var(Sub, Term) :- \+ sub_var(Sub, Term).

%! occurrences_of_term(@Sub, @Term, -Count)
%  Count subterms of Term unify with Sub.
occurrences_of_term(Sub, Term, Count) :- aggregate_all(count, sub_term(Sub, Term), Count).

%! occurrences_of_var(@Sub, @Term, -Count)
%  Count subterms of Term are identical to Sub.
occurrences_of_var(Sub, Term, Count) :-
    aggregate_all(count, ( sub_term(Found, Term), Found == Sub ), Count).

%! sub_term_shared_variables(+Sub, +Term, -Variables)
%  Variables is the ordered set of those variables of Sub, a subterm of Term, that also occur in
%  the rest of Term.
sub_term_shared_variables(Sub, Term, Variables) :-
    term_variables(Sub, Own),
    include(occurs_outside(Sub, Term), Own, Shared),
    sort(Shared, Variables).

occurs_outside(Sub, Term, X) :-
    occurrences_of_var(X, Sub, Inside),
    occurrences_of_var(X, Term, All),
    All > Inside.
