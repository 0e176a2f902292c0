/*  Arithmetic functions that a program defines, as predicates with one more argument.

        :- arithmetic_function(twice/1).
        twice(X, Y) :- Y is 2 * X.

    Expressions are rewritten as clauses load, so `Z is twice(A) + 1` becomes
    `twice(A, B), Z is B + 1`. An expression that is built at run time needs
    arithmetic_expression_value/2.
*/

:- module(arithmetic, [arithmetic_expression_value/2, arithmetic_function/1, evaluable/1]).

:- meta_predicate arithmetic_expression_value(:, -), arithmetic_function(:), evaluable(:).

%  evaluable(Function, Module): a predicate of Module computes Function.
:- multifile evaluable/2.
:- dynamic evaluable/2.

:- multifile system:goal_expansion/2.
:- dynamic system:goal_expansion/2.

system:goal_expansion(Goal, Expanded) :- arithmetic:expansion(Goal, Expanded).

%! arithmetic_function(:Indicator)
%  Name/Arity is a function from here on, wherever the predicate Name/Arity+1 is visible. A
%  built-in function of that name keeps its meaning.
arithmetic_function(Indicators) :-
    '$indicated'(Indicators, Functions),
    forall(( member(Module:Function, Functions), \+ evaluable(Function, Module) ),
           assertz(evaluable(Function, Module))).

%! evaluable(:Function)
%  Function is the most general term of a built-in function, or of one that the module can see.
evaluable(Qualified) :-
    strip_module(Qualified, Module, Function),
    (   var(Function)
    ->  (   current_arithmetic_function(Function)
        ;   evaluable(Function, _),
            own_function(Function, Module, _)
        )
    ;   callable(Function),
        ( current_arithmetic_function(Function) -> true ; own_function(Function, Module, _) )
    ).

own_function(Function, Module, Home) :-
    \+ \+ evaluable(Function, _),
    \+ current_arithmetic_function(Function),
    evaluable(Function, Home),
    (   default_module(Module, Home)
    ->  true
    ;   extend_goal(Function, [_], Head),
        predicate_property(Module:Head, imported_from(Home))
    ),
    !.

%! arithmetic_expression_value(:Expression, -Value)
%  As is/2, where Expression may hold functions that arithmetic_function/1 has declared.
arithmetic_expression_value(Qualified, Value) :-
    strip_module(Qualified, Module, Expression),
    must_be(acyclic, Expression),
    rewritten(Value is Expression, Module, Goal),
    call(Module:Goal).

expansion(Goal, Expanded) :-
    evaluates(Goal),
    \+ \+ evaluable(_, _),
    prolog_load_context(module, Module),
    rewritten(Goal, Module, Expanded),
    Expanded \== Goal.

evaluates(_ is _).
evaluates(_ =:= _).
evaluates(_ =\= _).
evaluates(_ < _).
evaluates(_ > _).
evaluates(_ =< _).
evaluates(_ >= _).

%  A function's result goes straight to a variable on the left, and so need not be a number.
rewritten(Value is Expression, Module, Goal) :-
    !,
    phrase(expression(Expression, Module, Plain), Calls),
    (   Calls \== [], var(Plain), var(Value)
    ->  Plain = Value,
        Goals = Calls
    ;   append(Calls, [Value is Plain], Goals)
    ),
    comma_list(Goal, Goals).
rewritten(Comparison, Module, Goal) :-
    Comparison =.. [Name|Sides],
    phrase(expressions(Sides, Module, Plain), Goals, [Test]),
    Test =.. [Name|Plain],
    comma_list(Goal, Goals).

%  The calls after which Plain, with built-in functions only, has the value of Expression.
expression(Expression, Module, Plain) -->
    (   { \+ callable(Expression) }
    ->  { Plain = Expression }
    ;   { own_function(Expression, Module, Home) }
    ->  { Expression =.. [Name|Arguments] },
        values(Arguments, Module, Values),
        { append(Values, [Plain], All), Call =.. [Name|All] },
        ( { Home == Module } -> [Call] ; [Home:Call] )
    ;   { compound(Expression), current_arithmetic_function(Expression) }
    ->  { compound_name_arguments(Expression, Name, Arguments) },
        expressions(Arguments, Module, Plains),
        { compound_name_arguments(Plain, Name, Plains) }
    ;   { Plain = Expression }
    ).

expressions([], _, []) --> [].
expressions([Expression|Expressions], Module, [Plain|Plains]) -->
    expression(Expression, Module, Plain),
    expressions(Expressions, Module, Plains).

%  An argument that is no expression, such as a list, is passed as it is.
values([], _, []) --> [].
values([Argument|Arguments], Module, [Value|Values]) -->
    expression(Argument, Module, Plain),
    (   { callable(Plain), Plain \= [_|_], current_arithmetic_function(Plain) }
    ->  [Value is Plain]
    ;   { Value = Plain }
    ),
    values(Arguments, Module, Values).
