/*  Comparing, mapping and folding whole terms.
*/

:- module(terms,
          [ foldsubterms/4, foldsubterms/5, mapargs/3, mapsubterms/3, mapsubterms_var/3,
            same_functor/2, same_functor/3, same_functor/4, subsumes/2, subsumes_chk/2,
            term_factorized/3, term_subsumer/3, variant/2
          ]).

:- meta_predicate
    foldsubterms(3, +, +, -), foldsubterms(4, +, ?, +, -), mapargs(2, ?, ?),
    mapsubterms(2, ?, ?), mapsubterms_var(2, ?, ?).

%! variant(@Term1, @Term2)
%  The terms are the same but for the names of their variables.
variant(X, Y) :- X =@= Y.

%! subsumes_chk(@General, @Specific)
%  The older name of subsumes_term/2.
subsumes_chk(General, Specific) :- subsumes_term(General, Specific).

%! subsumes(?General, @Specific)
%  Unifies the terms, provided that this binds nothing in Specific.
subsumes(General, Specific) :- subsumes_term(General, Specific), General = Specific.

%! same_functor(?Term1, ?Term2)
%  The terms have the same name and arity. One of them must be bound.
same_functor(X, Y) :- same_functor(X, Y, _, _).

%! same_functor(?Term1, ?Term2, ?Arity)
%  The terms have the same name, and this Arity.
same_functor(X, Y, Arity) :- same_functor(X, Y, _, Arity).

%! same_functor(?Term1, ?Term2, ?Name, ?Arity)
%  Both terms have this Name and Arity.
same_functor(X, Y, Name, Arity) :-
    (   nonvar(X) -> functor(X, Name, Arity), functor(Y, Name, Arity)
    ;   functor(Y, Name, Arity), functor(X, Name, Arity)
    ).

%! mapargs(:Goal, ?Term1, ?Term2)
%  The terms have the same functor, and Goal relates their arguments.
mapargs(Goal, X, Y) :-
    same_functor(X, Y),
    X =.. [_|Xs],
    Y =.. [_|Ys],
    maplist(Goal, Xs, Ys).

%! mapsubterms(:Goal, +Term0, -Term)
%  Term is Term0 with New for each outermost bound subterm Old where call(Goal, Old, New) holds.
mapsubterms(Goal, Term0, Term) :- foldsubterms(stateless(Goal), Term0, Term, none, _).

stateless(Goal, Old, New, State, State) :- call(Goal, Old, New).

%! mapsubterms_var(:Goal, +Term0, -Term)
%  Like mapsubterms/3, but Goal is tried on variables too.
mapsubterms_var(Goal, Term0, Term) :-
    (   call(Goal, Term0, New) -> Term = New
    ;   is_dict(Term0) -> with_values(Term0, Olds, News, Term), maplist(mapsubterms_var(Goal), Olds, News)
    ;   compound(Term0) -> mapargs(mapsubterms_var(Goal), Term0, Term)
    ;   Term = Term0
    ).

%! foldsubterms(:Goal, +Term, +State0, -State)
%  Folds call(Goal, Sub, S0, S) over the outermost bound subterms for which it holds.
foldsubterms(Goal, Term, State0, State) :- foldsubterms(keeping(Goal), Term, _, State0, State).

keeping(Goal, Term, Term, State0, State) :- call(Goal, Term, State0, State).

%! foldsubterms(:Goal, +Term0, -Term, +State0, -State)
%  Does both mapsubterms/3 and foldsubterms/4, with call(Goal, Old, New, S0, S).
foldsubterms(Goal, Term0, Term, State0, State) :- rewritten(Goal, Term0, Term, State0, State).

rewritten(Goal, Term0, Term, State0, State) :-
    (   nonvar(Term0), call(Goal, Term0, New, State0, State1) -> Term = New, State = State1
    ;   is_dict(Term0)
    ->  with_values(Term0, Olds, News, Term),
        foldl(rewritten(Goal), Olds, News, State0, State)
    ;   compound(Term0)
    ->  compound_name_arguments(Term0, Name, Olds),
        same_length(Olds, News),
        compound_name_arguments(Term, Name, News),
        foldl(rewritten(Goal), Olds, News, State0, State)
    ;   Term = Term0, State = State0
    ).

%  The subterms of a dict are its values.
with_values(Dict0, Olds, News, Dict) :-
    dict_pairs(Dict0, Tag, OldPairs),
    pairs_keys_values(OldPairs, Keys, Olds),
    pairs_keys_values(NewPairs, Keys, News),
    dict_pairs(Made, Tag, NewPairs),
    Dict = Made.

%! term_subsumer(+Term1, +Term2, -General)
%  General is the most specific term that subsumes both.
%
%      ?- term_subsumer(f(a,a,c), f(b,b,c), General).
%      General = f(X,X,c).
term_subsumer(X, Y, General) :-
    must_be(acyclic, X-Y),
    empty_assoc(None),
    generalized(X, Y, General0, None, _),
    General = General0.

generalized(X, Y, General, Known0, Known) :-
    (   X == Y -> General = X, Known = Known0
    ;   compound(X), compound(Y), same_functor(X, Y)
    ->  X =.. [Name|Xs],
        Y =.. [_|Ys],
        foldl(generalized, Xs, Ys, Generals, Known0, Known),
        General =.. [Name|Generals]
    ;   get_assoc(X-Y, Known0, General) -> Known = Known0
    ;   put_assoc(X-Y, Known0, General, Known)
    ).

%! term_factorized(+Term, -Skeleton, -Substitution)
%  Skeleton is Term with a variable for each compound subterm that occurs more than once, and
%  Substitution has Variable = Value for each. Term may be cyclic; the results are not.
term_factorized(Term, Skeleton, Substitution) :-
    '$repeated_subterms'(Term, Skeleton, Unordered),
    % One comparison may walk far, and keysort/2 could not be interrupted.
    predsort(by_subterm, Unordered, Pairs),
    pairs_values(Pairs, Substitution).

by_subterm(Order, Left-_, Right-_) :- compare(Order, Left, Right).
