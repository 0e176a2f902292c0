/*  Formatted output in the manner of Edinburgh Prolog.

        ?- writef('%w and %p\n', [a, 'B']).
        a and 'B'
*/

:- module(writef, [writef/1, writef/2, swritef/2, swritef/3]).

%! writef(+Template)
%  As writef/2 with no arguments.
writef(Template) :- writef(Template, []).

%! writef(+Template, +Arguments)
%  Writes Template. %w, %d, %p and %q write, display, print and quote the next argument; %s takes a
%  text and %n a character code; %r repeats one argument as often as the next says; %Nl, %Nr and %Nc
%  align it in N columns, as do %NL, %NR and %NC; %f flushes.
%  \n and \l are a new line, \t a tab, \% a percent sign.
writef(Template, Arguments) :-
    must_be(list, Arguments),
    text_to_string(Template, Text),
    string_chars(Text, Chars),
    emit(Chars, Arguments).

%! swritef(-String, +Template)
%  As swritef/3 with no arguments.
swritef(String, Template) :- swritef(String, Template, []).

%! swritef(-String, +Template, +Arguments)
%  String is what writef/2 would write.
swritef(String, Template, Arguments) :- with_output_to(string(String), writef(Template, Arguments)).

emit([], _).
emit([Char|Chars0], Arguments0) :-
    (   Char == '%', directive(Action, Arguments0, Arguments, Chars0, Chars)
    ->  call(Action)
    ;   Char == (\), Chars0 = [Letter|Chars], escape(Letter, Meant)
    ->  put_char(Meant), Arguments = Arguments0
    ;   put_char(Char), Chars = Chars0, Arguments = Arguments0
    ),
    emit(Chars, Arguments).

escape(n, '\n').
escape(l, '\n').
escape(r, '\r').
escape(t, '\t').
escape(\, \).
escape('%', '%').

directive(write(X), [X|Xs], Xs) --> [w].
directive(write_term(X, [ignore_ops(true)]), [X|Xs], Xs) --> [d].
directive(print(X), [X|Xs], Xs) --> [p].
directive(writeq(X), [X|Xs], Xs) --> [q].
directive(format("~s", [X]), [X|Xs], Xs) --> [s].
directive(format("~c", [X]), [X|Xs], Xs) --> [n].
directive(forall(between(1, Count, _), write(X)), [X,Count|Xs], Xs) --> [r].
directive(flush_output, Xs, Xs) --> [f].
directive(aligned(X, Width, Halves), [X|Xs], Xs) -->
    width(0, Width),
    [Letter], { downcase_atom(Letter, Side), halves_before(Side, Halves) }.

width(Width0, Width) -->
    [Digit], { char_type(Digit, digit(Weight)), Width1 is 10 * Width0 + Weight },
    (   width(Width1, Width) -> [] ; { Width = Width1 } ).

halves_before(l, 0).
halves_before(c, 1).
halves_before(r, 2).

aligned(Term, Width, Halves) :-
    format(string(Text), "~w", [Term]),
    string_length(Text, Length),
    Before is (max(0, Width - Length) * Halves + 1) // 2,
    After is max(0, Width - Length) - Before,
    format("~*c~s~*c", [Before, 0' , Text, After, 0' ]).
