/*  Formatted output in the manner of Edinburgh Prolog.

        ?- writef('%w and %p\n', [a, 'B']).
        a and 'B'
*/

:- module(writef, [writef/1, writef/2, swritef/2, swritef/3]).

%! writef(+Template)
%  As writef/2 with no arguments.
writef(Template) :- writef(Template, []).

%! writef(+Template, +Arguments)
%  Writes Template. %w, %d, %p or %t, and %q write, display, print and quote the next argument; %s
%  takes a text and %n a character code; %r repeats one argument as often as the next says; %Nl, %Nr
%  and %Nc align it in N columns, as do %NL, %NR and %NC; %f flushes. \n and \l are a new line, \t a
%  tab, \% a percent sign, and up to three digits after \ a character's decimal code.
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
    ;   Char == (\), escaped(Meant, Chars0, Chars)
    ->  put_char(Meant), Arguments = Arguments0
    ;   put_char(Char), Chars = Chars0, Arguments = Arguments0
    ),
    emit(Chars, Arguments).

escaped(Char) --> [Letter], { escape(Letter, Char) }.
escaped(Char) -->
    { member(Digits, [[_, _, _], [_, _], [_]]) },
    foldl(digit, Digits),
    { number_chars(Code, Digits), char_code(Char, Code) }.

digit(Digit) --> [Digit], { char_type(Digit, digit(_)) }.

escape(n, '\n').
escape(l, '\n').
escape(r, '\r').
escape(t, '\t').
escape(\, \).
escape('%', '%').

directive(write(X), [X|Xs], Xs) --> [w].
directive(write_canonical(X), [X|Xs], Xs) --> [d].
directive(print(X), [X|Xs], Xs) --> [p] ; [t].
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

% Each side that takes padding gets at least one space. Printable codes are written as their text.
aligned(Term, Width, Halves) :-
    (   Term = [_|_],
        is_of_type(list(between(0'\s, 0'~)), Term)
    ->  string_codes(Text, Term)
    ;   format(string(Text), "~w", [Term])
    ),
    string_length(Text, Length),
    Padding is max(1 + Halves mod 2, Width - Length),
    Before is (Padding * Halves + 1) // 2,
    After is Padding - Before,
    format("~*c~s~*c", [Before, 0' , Text, After, 0' ]).
