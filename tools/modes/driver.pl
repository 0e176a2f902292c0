% Part of tools/compare_modes. For each line of the file `goals`, writes a line of the file `results`:
% the first solutions and the output, or the kind of error. It runs on binwam and on swipl alike.

:- use_module(library(dcg/basics)).
:- use_module(library(dcg/high_order)).
:- use_module(library(csv)).
:- use_module(library(strings)).
:- use_module(library(pio)).

main :-
    open(goals, read, In, [encoding(utf8)]),
    open(results, write, Out, [encoding(utf8), buffer(line)]),
    repeat,
    read_line_to_string(In, Line),
    (   Line == end_of_file
    ->  !
    ;   outcome(Line, Outcome),
        with_output_to(string(Text), show(Outcome)),
        format(Out, '~s~n', [Text]),
        fail
    ).

outcome(Line, Outcome) :-
    catch(call_with_inference_limit(solutions(Line, Found), 300000, Result), Ball, true),
    !,
    (   nonvar(Ball)
    ->  ( Ball = error(Formal, _) -> functor(Formal, Kind, _) ; Kind = ball ),
        Outcome = raised(Kind)
    ;   Result == inference_limit_exceeded
    ->  Outcome = endless
    ;   Outcome = Found
    ).

% Only named variables count, so that a form can hide a stream or a tree with `_Name`.
solutions(Line, Solutions-Output) :-
    term_string(Goal, Line, [variable_names(Bindings)]),
    convlist(shown_value, Bindings, Values),
    with_output_to(string(Output), findall(Values, limit(8, Goal), Found)),
    must_be(acyclic, Found),
    copy_term_nat(Found, Solutions).

shown_value(Name=Value, Value) :- \+ sub_atom(Name, 0, _, _, '_').

% Leans on the writer only for atomic terms.
show(Term) :-
    term_variables(Term, Variables),
    show(Variables, Term).

show(Variables, Term) :-
    (   var(Term)
    ->  once(( nth1(Number, Variables, Variable), Variable == Term )),
        format('V~d', [Number])
    ;   is_list(Term)
    ->  write('['), show_each(Variables, Term), write(']')
    ;   Term = [Head|Tail]
    ->  write('['), show(Variables, Head), write('|'), show(Variables, Tail), write(']')
    ;   compound(Term)
    ->  compound_name_arguments(Term, Name, Arguments),
        format('~q(', [Name]), show_each(Variables, Arguments), write(')')
    ;   writeq(Term)
    ).

show_each(Variables, Terms) :-
    foldl(show_after(Variables), Terms, '', _).

show_after(Variables, Term, Separator, ',') :-
    write(Separator),
    show(Variables, Term).

% What the forms call.

% Goal reads Stream, which is a file that holds Text.
reading(Text, Stream, Goal) :-
    reading(Text, [], Stream, Goal).

reading(Text, Options, Stream, Goal) :-
    holding(Text),
    setup_call_cleanup(open(data, read, Stream, Options), Goal, close(Stream)).

holding(Text) :-
    setup_call_cleanup(open(data, write, Out, [encoding(utf8)]), write(Out, Text), close(Out)).

% Bytes are what Goal writes to Stream.
writing(Options, Stream, Goal, Bytes) :-
    setup_call_cleanup(open(data, write, Stream, Options), once(Goal), close(Stream)),
    read_file_to_codes(data, Bytes, [type(binary)]).

with_flag(Flag, Value, Goal) :-
    current_prolog_flag(Flag, Old),
    setup_call_cleanup(set_prolog_flag(Flag, Value), once(Goal), set_prolog_flag(Flag, Old)).

small(X) :- number(X), X < 2.
double(X, Y) :- number(X), Y is 2 * X.
gather(X, Xs, [X|Xs]).
by_length(Order, A, B) :- term_to_atom(A, X), term_to_atom(B, Y), atom_length(X, M), atom_length(Y, N), compare(Order, M, N).

portray(secret(_)) :- write('<hidden>').

fact(a, 1, x).
fact(b, 2.5, x).
fact(a, 3, y).
fact(c, 1, y).
fact(b, 2.5, z).

:- op(200, xf, squared).
:- op(700, xfx, likes).
:- op(300, fy, very).
