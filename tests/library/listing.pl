% listing/1,2 shows clauses as they were written, and portray_clause/1 lays them out as SWI-Prolog does.

named(First, _Unused, [Head|_]) :- other(First, Head, "text"). named(Same, Line, _) :- other(Same, Line).
greeting(Name) --> [hello], word(Name).
sign(f(N), Sign), N > 0 => Sign = plus.
sign(_, Sign) => Sign = other.
scaled(K, Xs, Ys) :- maplist([X, Y]>>(Y is K * X), Xs, Ys), maplist([X]>>print(X), Ys).
:- table tabled/1.
tabled(1).
:- dynamic fact/2.
fact(a, Left-Left).   % as it stands
fact(b, 2).
far:away(Place) :- far:near(Place).
portray(secret) :- write(hidden).

lines(Goal, Lines) :-
    with_output_to(string(Text), user:Goal),
    split_string(Text, "\n", "", Parts),
    once(( append(Lines, Blank, Parts), maplist(==(""), Blank) )).

case(listing(named), [ "named(First, _Unused, [Head|_]) :-", "    other(First, Head, \"text\").",
                       "named(Same, Line, _) :-", "    other(Same, Line)." ]).
case(listing(greeting//1), ["greeting(Name, [hello|A], B) :-", "    word(Name, A, B)."]).
case(listing(greeting//1, [variable_names(generated)]), ["greeting(A, [hello|B], C) :-", "    word(A, B, C)."]).
case(listing(sign), ["sign(f(N), Sign), N>0 =>", "    Sign=plus.", "sign(_, Sign) =>", "    Sign=other."]).
case(listing(scaled), [ "scaled(K, Xs, Ys) :-", "    maplist([X, Y]>>(Y is K*X), Xs, Ys),",
                        "    maplist([X]>>print(X), Ys)." ]).
case(listing(tabled), [":- table tabled/1 as variant.", "", "tabled(1)."]).
case(listing(fact(a, _)), [":- dynamic fact/2.", "", "fact(a, Left-Left)."]).
case(( assertz(made(X, Y, X, Y, _)), listing(made) ), [":- dynamic made/5.", "", "made(A, B, A, B, _)."]).
case(( clause(fact(b, _), true, Reference), listing(Reference) ), ["fact(b, 2)."]).
case(listing(away), ["far:away(Place) :-", "    user:far:near(Place)."]).
case(portray_clause(f(secret)), ["f(secret)."]).
case(portray_clause(((a, b), c)), ["a,", "b,", "c."]).
case(portray_clause((a :- b -> ( c -> d ) ; e)),
     ["a :-", "    (   b", "    ->  (   c", "        ->  d", "        )", "    ;   e", "    )."]).
case(portray_clause((a :- m:(b, c))), ["a :-", "    m:", "    (   b,", "        c", "    )."]).
case(portray_clause((a :- findall(x, \+ b, _))), ["a :-", "    findall(x, \\+b, _)."]).
case(portray_clause((:- module(m, [a/1]))), [":- module(m,", "          [ a/1", "          ])."]).
case(portray_clause(current_output, (a :- b), [indent(2)]), ["  a :-", "      b."]).
case(portray_clause((a :- p(A, B, C, D, E, F, G, H, I, J), q(A, B, C, D, E, F, G, H, I), J)),
     [ "a :-", "    p(A,", "      B,", "      C,", "      D,", "      E,", "      F,", "      G,", "      H,",
       "      I,", "      J),", "    q(A, B, C, D, E, F, G, H, I),", "    J." ]).

:- begin_tests(listing).

test(text, [forall(case(Goal, Wanted)), Found == Wanted]) :- lines(Goal, Found).
test(source, Shown == ["fact(a, Left-Left).", "fact(b, 2)."]) :-
    lines(listing(fact, [source(true)]), [_, _, From|Shown]),
    string_concat(_, "listing.pl:11", From).
test(long_fact, Count == 1) :- numlist(1, 60, List), lines(portray_clause(f(List)), Lines), length(Lines, Count).
test(changed_file, Lines == ["moved(A, A)."]) :-
    tmp_file_stream(text, File, Out),
    format(Out, "moved(Name, Name).~n", []),
    close(Out),
    load_files(user:File, []),
    setup_call_cleanup(open(File, write, Again), format(Again, "other(X, X). '", []), close(Again)),
    lines(listing(moved), Lines),
    delete_file(File),
    lines(listing(moved), Lines).
test(clause_info, Text-Names == "fact(a, Left-Left)"-varnames('Left')) :-
    clause(fact(a, _), true, Reference),
    clause_info(Reference, File, term_position(From, To, _, _, _), Names),
    read_file_to_string(File, Whole, []),
    Length is To - From,
    sub_string(Whole, From, Length, _, Text),
    clause_name(Reference, "clause 1 of fact/2").
test(unknown, error(existence_error(procedure, nothing/2))) :- user:listing(nothing/2).
test(wrong, error(type_error(predicate_indicator, 1))) :- listing(1).

:- end_tests(listing).
