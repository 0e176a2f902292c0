/*  The toplevel: reads queries from user_input and shows their answers.

    After an answer that may have alternatives it waits for `;`. On a terminal that is one key; on
    other input it is the next line, if that starts with `;`.
*/

:- module('$toplevel', [prolog/0, break/0, abort/0]).

%! prolog
%  Runs queries until the input ends.
prolog :-
    (   interactive
    ->  print_message(banner, banner)
    ;   true
    ),
    break.

%! break
%  Runs queries until the input ends, and then goes on with what was running.
break :-
    repeat,
    '$catch_all'(next_query(Outcome), Ball, uncaught(Ball)),
    Outcome == end,
    !,
    nl(user_output).

%! abort
%  Abandons the query. catch/3 cannot stop this, but cleanup handlers run.
abort :-
    throw('$unwind'(abort)).

uncaught(Ball) :-
    print_message(error, unhandled_exception(Ball)).

interactive :-
    stream_property(user_input, tty(true)).

next_query(Outcome) :-
    '$current_source_module'(Module),
    (   \+ interactive
    ->  true
    ;   Module == user
    ->  format(user_output, '~N?- ', [])
    ;   format(user_output, '~N~q: ?- ', [Module])
    ),
    flush_output(user_output),
    catch(read_term(user_input, Query, [variable_names(Bindings), module(Module)]),
          error(Formal, Context),
          unreadable(error(Formal, Context), Query)),
    (   Query == end_of_file
    ->  Outcome = end
    ;   skip_blank_rest,
        expand_goal(Query, Goal),
        answers(Module:Goal, Bindings)
    ).

%  After anything but a syntax error, reading again would only repeat the error.
unreadable(Error, end_of_file) :-
    (   Error = error(syntax_error(_), _)
    ->  throw(Error)
    ;   print_message(error, Error)
    ).

%  Takes what remains of the query's line, unless that holds more than layout.
skip_blank_rest :-
    peek_char(user_input, Char),
    (   Char == '\n'
    ->  get_char(user_input, _)
    ;   memberchk(Char, [' ', '\t', '\r'])
    ->  get_char(user_input, _),
        skip_blank_rest
    ;   true
    ).

answers(Goal, Bindings) :-
    (   call_cleanup(Goal, Determinate = true),
        \+ \+ show_answer(Bindings),
        (   Determinate \== true,
            wants_more
        ->  format(user_output, ';~n', []),
            fail
        ;   format(user_output, '.~n~n', [])
        )
    ->  true
    ;   format(user_output, '~Nfalse.~n~n', [])
    ).

wants_more :-
    format(user_output, ' ', []),
    flush_output(user_output),
    (   interactive
    ->  get_single_char(Code),
        memberchk(Code, `; nr\t`)
    ;   peek_char(user_input, ;),
        get_char(user_input, _),
        skip_blank_rest
    ).

show_answer(Bindings0) :-
    exclude(is_hidden, Bindings0, Shown),
    copy_term(Bindings0-Shown, Bindings-Copies, Residue),
    equations(Copies, Equations),
    append(Equations, Residue, Goals),
    reverse(Copies, Reversed),
    append(Reversed, Bindings, Named),
    include(is_unbound, Named, Names0),
    term_variables(Goals, Variables),
    term_singletons(Goals, Singletons),
    name_variables(Variables, Singletons, 0, Names0, Names),
    current_prolog_flag(answer_write_options, Options),
    format(user_output, '~N', []),
    (   Goals == []
    ->  write(user_output, true)
    ;   write_goals(Goals, [variable_names(Names)|Options])
    ).

is_hidden(Name = _) :- sub_atom(Name, 0, _, _, '_').

is_unbound(_ = Value) :- var(Value).

%  Variables with one value are chained: X = Y, Y = Value.
equations([], []).
equations([Name = Value|Bindings], Equations) :-
    (   member(Next = Same, Bindings),
        Same == Value
    ->  Equations = ['$alias'(Name, Next)|Rest]
    ;   var(Value)
    ->  Equations = Rest
    ;   Equations = ['$binding'(Name, Value)|Rest]
    ),
    equations(Bindings, Rest).

name_variables([], _, _, Names, Names).
name_variables([Variable|Variables], Singletons, Count, Names0, Names) :-
    (   member(_ = Known, Names0),
        Known == Variable
    ->  name_variables(Variables, Singletons, Count, Names0, Names)
    ;   member(Single, Singletons),
        Single == Variable
    ->  Names = ['_' = Variable|Rest],
        name_variables(Variables, Singletons, Count, Names0, Rest)
    ;   format(atom(Name), '_~W', ['$VAR'(Count), [numbervars(true)]]),
        Next is Count + 1,
        Names = [Name = Variable|Rest],
        name_variables(Variables, Singletons, Next, Names0, Rest)
    ).

write_goals([Goal|Goals], Options) :-
    write_goal(Goal, Options),
    (   Goals == []
    ->  true
    ;   (   Goal = '$alias'(_, _),
            Goals = [Next|_],
            arg(2, Goal, Name),
            functor(Next, Kind, 2),
            memberchk(Kind, ['$alias', '$binding']),
            arg(1, Next, Name)
        ->  write(user_output, ', ')
        ;   format(user_output, ',~n', [])
        ),
        write_goals(Goals, Options)
    ).

write_goal('$alias'(Name, Other), _) :-
    !,
    format(user_output, '~w = ~w', [Name, Other]).
write_goal('$binding'(Name, Value), Options) :-
    !,
    format(user_output, '~w = ~W', [Name, Value, [priority(699)|Options]]).
write_goal(Goal, Options) :-
    strip_module(user:Goal, Module, Plain),
    (   ( Module == user ; predicate_property(user:Plain, implementation_module(Module)) )
    ->  Shown = Plain
    ;   Shown = Goal
    ),
    write_term(user_output, Shown, [priority(999)|Options]).
