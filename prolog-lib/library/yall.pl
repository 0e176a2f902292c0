/*  Lambda expressions.

        ?- maplist([X,Y]>>(Y is 2 * X), [1,2], Ys).
        Ys = [2,4].

    Each call works on a copy of the lambda, so that its variables are local to the call. Those
    listed in front, as in {Shared}/[X]>>Goal, are not renamed. A lambda with no variables is not
    copied, and one called with as many arguments as it has parameters builds no goal. The loader
    compiles most lambdas of a file's static clauses, with the same meaning, and those never come here.
*/

:- module(yall,
          [ (>>)/2, (>>)/3, (>>)/4, (>>)/5, (>>)/6, (>>)/7, (>>)/8, (>>)/9,
            (/)/2, (/)/3, (/)/4, (/)/5, (/)/6, (/)/7, (/)/8, (/)/9,
            is_lambda/1, lambda_calls/2, lambda_calls/3
          ]).

:- meta_predicate
    '>>'(?, 0), '>>'(?, :, ?), '>>'(?, :, ?, ?),
    '>>'(?, :, ?, ?, ?), '>>'(?, :, ?, ?, ?, ?), '>>'(?, :, ?, ?, ?, ?, ?),
    '>>'(?, :, ?, ?, ?, ?, ?, ?), '>>'(?, :, ?, ?, ?, ?, ?, ?, ?), '/'(?, 0),
    '/'(?, 1, ?), '/'(?, 2, ?, ?), '/'(?, 3, ?, ?, ?),
    '/'(?, 4, ?, ?, ?, ?), '/'(?, 5, ?, ?, ?, ?, ?), '/'(?, 6, ?, ?, ?, ?, ?, ?),
    '/'(?, 7, ?, ?, ?, ?, ?, ?, ?).

%! '>>'(+Parameters, :Body)
%  Calls a copy of Body; Parameters is [] or Shared/[].
'>>'(Parameters, Body) :-
    instance(Parameters, Body, Ps, Goal),
    apply_lambda(Ps, Goal, []).

%! '>>'(+Parameters, :Body, ?A1)
%  Unifies the first arguments with a copy of Parameters, and calls Body's copy with the rest.
'>>'(Parameters, Body, A1) :-
    instance(Parameters, Body, Ps, Goal),
    (   Ps = [P1] -> P1 = A1, call(Goal)
    ;   apply_lambda(Ps, Goal, [A1])
    ).

%! '>>'(+Parameters, :Body, ?A1, ?A2)
%  Unifies the first arguments with a copy of Parameters, and calls Body's copy with the rest.
'>>'(Parameters, Body, A1, A2) :-
    instance(Parameters, Body, Ps, Goal),
    (   Ps = [P1,P2] -> P1 = A1, P2 = A2, call(Goal)
    ;   apply_lambda(Ps, Goal, [A1,A2])
    ).

%! '>>'(+Parameters, :Body, ?A1, ?A2, ?A3)
%  Unifies the first arguments with a copy of Parameters, and calls Body's copy with the rest.
'>>'(Parameters, Body, A1, A2, A3) :-
    instance(Parameters, Body, Ps, Goal),
    (   Ps = [P1,P2,P3] -> P1 = A1, P2 = A2, P3 = A3, call(Goal)
    ;   apply_lambda(Ps, Goal, [A1,A2,A3])
    ).

%! '>>'(+Parameters, :Body, ?A1, ?A2, ?A3, ?A4)
%  Unifies the first arguments with a copy of Parameters, and calls Body's copy with the rest.
'>>'(Parameters, Body, A1, A2, A3, A4) :-
    instance(Parameters, Body, Ps, Goal),
    (   Ps = [P1,P2,P3,P4] -> P1 = A1, P2 = A2, P3 = A3, P4 = A4, call(Goal)
    ;   apply_lambda(Ps, Goal, [A1,A2,A3,A4])
    ).

%! '>>'(+Parameters, :Body, ?A1, ?A2, ?A3, ?A4, ?A5)
%  Unifies the first arguments with a copy of Parameters, and calls Body's copy with the rest.
'>>'(Parameters, Body, A1, A2, A3, A4, A5) :-
    instance(Parameters, Body, Ps, Goal),
    apply_lambda(Ps, Goal, [A1,A2,A3,A4,A5]).

%! '>>'(+Parameters, :Body, ?A1, ?A2, ?A3, ?A4, ?A5, ?A6)
%  Unifies the first arguments with a copy of Parameters, and calls Body's copy with the rest.
'>>'(Parameters, Body, A1, A2, A3, A4, A5, A6) :-
    instance(Parameters, Body, Ps, Goal),
    apply_lambda(Ps, Goal, [A1,A2,A3,A4,A5,A6]).

%! '>>'(+Parameters, :Body, ?A1, ?A2, ?A3, ?A4, ?A5, ?A6, ?A7)
%  Unifies the first arguments with a copy of Parameters, and calls Body's copy with the rest.
'>>'(Parameters, Body, A1, A2, A3, A4, A5, A6, A7) :-
    instance(Parameters, Body, Ps, Goal),
    apply_lambda(Ps, Goal, [A1,A2,A3,A4,A5,A6,A7]).

%! '/'(+Shared, :Goal)
%  Calls a copy of Goal that has only the variables of Shared in common with it.
'/'(Shared, Goal) :- renamed(Shared, Goal, Copy), call(Copy).

%! '/'(+Shared, :Goal, ?A1)
%  Calls a copy of Goal that has only the variables of Shared in common with it.
'/'(Shared, Goal, A1) :- renamed(Shared, Goal, Copy), call(Copy, A1).

%! '/'(+Shared, :Goal, ?A1, ?A2)
%  Calls a copy of Goal that has only the variables of Shared in common with it.
'/'(Shared, Goal, A1, A2) :- renamed(Shared, Goal, Copy), call(Copy, A1, A2).

%! '/'(+Shared, :Goal, ?A1, ?A2, ?A3)
%  Calls a copy of Goal that has only the variables of Shared in common with it.
'/'(Shared, Goal, A1, A2, A3) :-
    renamed(Shared, Goal, Copy), call(Copy, A1, A2, A3).

%! '/'(+Shared, :Goal, ?A1, ?A2, ?A3, ?A4)
%  Calls a copy of Goal that has only the variables of Shared in common with it.
'/'(Shared, Goal, A1, A2, A3, A4) :-
    renamed(Shared, Goal, Copy), call(Copy, A1, A2, A3, A4).

%! '/'(+Shared, :Goal, ?A1, ?A2, ?A3, ?A4, ?A5)
%  Calls a copy of Goal that has only the variables of Shared in common with it.
'/'(Shared, Goal, A1, A2, A3, A4, A5) :-
    renamed(Shared, Goal, Copy), call(Copy, A1, A2, A3, A4, A5).

%! '/'(+Shared, :Goal, ?A1, ?A2, ?A3, ?A4, ?A5, ?A6)
%  Calls a copy of Goal that has only the variables of Shared in common with it.
'/'(Shared, Goal, A1, A2, A3, A4, A5, A6) :-
    renamed(Shared, Goal, Copy), call(Copy, A1, A2, A3, A4, A5, A6).

%! '/'(+Shared, :Goal, ?A1, ?A2, ?A3, ?A4, ?A5, ?A6, ?A7)
%  Calls a copy of Goal that has only the variables of Shared in common with it.
'/'(Shared, Goal, A1, A2, A3, A4, A5, A6, A7) :-
    renamed(Shared, Goal, Copy), call(Copy, A1, A2, A3, A4, A5, A6, A7).

instance(Parameters, Body, Ps, Goal) :-
    (   is_list(Parameters)
    ->  (   Parameters == [], ground(Body) -> Ps = [], Goal = Body
        ;   copy_term_nat(Parameters-Body, Ps-Goal)
        )
    ;   nonvar(Parameters), Parameters = Shared/List
    ->  must_be(list, List),
        renamed(Shared, List-Body, Ps-Goal)
    ;   must_be(list, Parameters)
    ).

renamed(Shared, Term, Copy) :-
    (   var(Shared) -> instantiation_error(Shared)
    ;   \+ braces(Shared) -> type_error(lambda_free, Shared)
    ;   ground(Term) -> Copy = Term
    ;   term_variables(Shared, Variables),
        copy_term_nat(Variables-Term, Variables-Copy)
    ).

braces({}).
braces({_}).

apply_lambda(Parameters, Goal, Arguments) :-
    surplus(Parameters, Goal, Arguments, Bound, Extra),
    Parameters = Bound,
    (   Extra == [] -> call(Goal) ; Call =.. [call, Goal|Extra], call(Call) ).

surplus(Parameters, Body, Arguments, Bound, Extra) :-
    same_length(Parameters, Bound),
    (   append(Bound, Extra, Arguments) -> true
    ;   domain_error(lambda_parameters, Parameters>>Body)
    ).

%! is_lambda(@Term)
%  Term is a well-formed Parameters>>Body.
is_lambda(Term) :-
    nonvar(Term),
    Term = (Parameters>>Body),
    parameter_list(Parameters, _),
    callable(Body).

parameter_list(Parameters, List) :-
    nonvar(Parameters),
    (   Parameters = Shared/List -> nonvar(Shared), braces(Shared) ; List = Parameters ),
    is_list(List).

%! lambda_calls(+Call, -Goal)
%  Call is a term >>(Parameters, Body, A1, ...) or /(Shared, Body, A1, ...) that would call Goal.
lambda_calls(Call, Goal) :-
    Call =.. [Name, Left, Body|Arguments],
    Lambda =.. [Name, Left, Body],
    lambda_calls(Lambda, Arguments, Goal).

%! lambda_calls(+Lambda, +Arguments, -Goal)
%  Goal is what Lambda calls when given Arguments, which is a list or their number.
lambda_calls(Lambda, Given, Goal) :-
    must_be(compound, Lambda),
    (   integer(Given) -> length(Arguments, Given) ; must_be(list, Given), Arguments = Given ),
    (   Lambda = (Parameters>>Body)
    ->  parameter_list(Parameters, List),
        copy_term_nat(List-Body, Ps-Copy),
        surplus(Ps, Copy, Arguments, Bound, Extra),
        Ps = Bound
    ;   Lambda = _/Copy,
        Extra = Arguments
    ),
    extend_goal(Copy, Extra, Goal).
