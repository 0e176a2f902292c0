% Whatever operators are in force, what writeq/1, print/1, write_canonical/1 and portray_clause/1 write
% reads back as the same term. `-g "check(1, 5000)"` tries more seeds.
% stress: 997
% prints: 0 differ

main :- check(1, 30).

check(First, Last) :-
    aggregate_all(count, ( between(First, Last, Seed), difference(Seed) ), Count),
    format("~d differ~n", [Count]).

difference(Seed) :-
    set_random(seed(Seed)),
    atom_concat(operators_, Seed, Module),
    random_between(0, 20, Count),
    forall(between(1, Count, _), add_operator(Module)),
    ( has_usual_control(Module) -> Others = [portray_clause] ; Others = [] ),
    between(1, 40, _),
    term(4, [_, _], Term),
    member(Write, [writeq, print, write_canonical|Others]),
    setup_call_cleanup('$set_source_module'(Old, Module), through_text(Write, Term, Text, Back), '$set_source_module'(_, Old)),
    \+ same(Write, Term, Back),
    format("seed ~d, ~w: ~k is written ~w~n", [Seed, Write, Term, Text]).

%   The layout of a clause takes these operators for granted.
has_usual_control(Module) :-
    forall(member(Name, [:-, ;, ->, \+]),
           ( setof(P-S, current_op(P, S, Module:Name), Own), setof(P-S, current_op(P, S, user:Name), Own) )).

through_text(Write, Term, Text, Back) :-
    with_output_to(string(Text), call(Write, Term)),
    catch(term_string(Back, Text), Error, Back = Error).

%   A clause is portrayed without a body that is `true`.
same(portray_clause, (Head :- Body), Back) :- Body == true, Head =@= Back, !.
same(_, Term, Back) :- Term =@= Back.

name_of(Name) :-
    random_member(Name, [a, e, r, x1, mod, dynamic, -, -, +, *, =, :-, \+, $, ;, ->, !, ',', '|', '.', [], {}, '', 'A b', é, →, '/*', '_']).

%   A name that is both infix and postfix is ambiguous, and the standard forbids it.
add_operator(Module) :-
    name_of(Name),
    random_member(Priority, [0, 1, 200, 200, 200, 500, 999, 1000, 1105, 1200]),
    random_member(Specifier-Rivals, [fx-[], fy-[], xfx-[xf, yf], xfy-[xf, yf], yfx-[xf, yf], xf-[xfx, xfy, yfx], yf-[xfx, xfy, yfx]]),
    (   member(Rival, Rivals), current_op(_, Rival, Module:Name)
    ->  true
    ;   catch(op(Priority, Specifier, Module:[Name]), error(permission_error(_, _, _), _), true)
    ).

term(Depth, Variables, Term) :-
    ( Depth =:= 0 -> Arity = none ; random_member(Arity, [none, 1, 1, 1, 2, 2, 2, 3]) ),
    (   Arity \== none
    ->  name_of(Name),
        length(Arguments, Arity),
        Less is Depth - 1,
        maplist(term(Less, Variables), Arguments),
        Term =.. [Name|Arguments]
    ;   maybe
    ->  name_of(Term)
    ;   random_member(Term, [0, 16, -1, 1.0, -0.0, 1.0e100, 1r3, -1r3, 1.0Inf, -100000000000000000000, "s\"", '\n\x1\\\', f(), _|Variables])
    ).
