% Random stratified Datalog programs, tabled, against a naive bottom-up evaluation.
% stress: 200
% prints: 60 programs agree

% A rule may call its own stratum and the lower ones, and negate the lower ones.
stratum(0, [e]).
stratum(1, [p, q, r]).
stratum(2, [s, t]).

main :-
    set_random(seed(7)),
    forall(between(1, 60, Number), check(Number)),
    writeln('60 programs agree').

check(Number) :-
    findall(rule(e(X, Y), []), ( between(1, 6, _), constant(X), constant(Y) ), Facts),
    findall(Rule, ( between(1, 2, Level), stratum(Level, Names), member(Name, Names),
                    between(1, 3, _), random_rule(Level, Name, Rule) ),
            Rules),
    append(Facts, Rules, Program),
    foldl(saturate(Program), [0, 1, 2], [], Model),
    atom_concat(program_, Number, Module),
    install(Module, Number, Program),
    forall(between(1, 12, _), agrees(Module, Program, Model)).

constant(Constant) :- random_between(1, 4, Constant).

random_rule(Level, Name, rule(Head, Body)) :-
    random_between(1, 3, Length),
    length(Positive, Length),
    maplist(literal(Level, [_, _, _]), Positive),
    term_variables(Positive, Bound),
    maplist(argument(Bound), [X, Y]),
    Head =.. [Name, X, Y],
    (   maybe(0.3)
    ->  Lower is Level - 1,
        literal(Lower, Bound, Negated),
        append(Positive, [\+ Negated], Body)
    ;   Body = Positive
    ).

literal(Highest, Variables, Literal) :-
    random_between(0, Highest, Level),
    stratum(Level, Names),
    random_member(Name, Names),
    maplist(argument(Variables), [X, Y]),
    Literal =.. [Name, X, Y].

argument(Variables, Argument) :-
    ( ( Variables == [] ; maybe(0.1) ) -> constant(Argument) ; random_member(Argument, Variables) ).

saturate(Program, Level, Known, Model) :-
    stratum(Level, Names),
    findall(Head, ( member(rule(Head, Body), Program), functor(Head, Name, _),
                    memberchk(Name, Names), maplist(holds(Known), Body) ),
            Derived, Known),
    sort(Derived, More),
    ( More == Known -> Model = Known ; saturate(Program, Level, More, Model) ).

holds(Known, \+ Literal) :- !, \+ memberchk(Literal, Known).
holds(Known, Literal) :- member(Literal, Known).

% Every other program is static, so that both ways of running clauses are covered.
install(Module, Number, Program) :-
    table(Module:[p/2, q/2, r/2, s/2, t/2]),
    forall(member(rule(Head, Body), Program),
           (   comma_list(Goals, [true|Body]),
               (   Number mod 2 =:= 0
               ->  assertz(Module:(Head :- Goals))
               ;   '$add_source_clause'(Module:(Head :- Goals), [])
               )
           )).

agrees(Module, Program, Model) :-
    ( maybe(0.3) -> abolish_all_tables ; true ),
    random_member(Name, [p, q, r, s, t]),
    maplist(query_argument([_, _]), [X, Y]),
    Query =.. [Name, X, Y],
    findall(Query, Module:Query, Answers),
    msort(Answers, Found),
    findall(Query, member(Query, Model), Expected),
    ( Found == Expected -> true ; throw(differ(Query, Found, Expected, Program)) ).

query_argument(Variables, Argument) :-
    ( maybe(0.3) -> constant(Argument) ; random_member(Argument, Variables) ).
