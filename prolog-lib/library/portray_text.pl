/*  Showing lists of character codes as text. From the time that this library is loaded, print/1, the
    toplevel and the debugger write [104,101,108,108,111] as `hello`.
*/

:- module(portray_text, [portray_text/1, set_portray_text/2, set_portray_text/3]).

%  is_text_code(Code): a program's own notion of text, beyond visible ASCII and its layout.
:- multifile is_text_code/1.
:- dynamic is_text_code/1, chosen/2.

:- multifile user:portray/1.
:- dynamic user:portray/1.

user:portray(Term) :- portray_text:portray_codes(Term).

%! portray_text(+On)
%  As set_portray_text(enabled, On).
portray_text(On) :- set_portray_text(enabled, On).

%! set_portray_text(+Key, +Value)
%! set_portray_text(+Key, ?Old, +Value)
%  Key is `enabled`; `min_length`, below which a list stays a list (3); or `ellipsis`, beyond which
%  the middle of a text is left out (30).
set_portray_text(Key, Value) :- set_portray_text(Key, _, Value).

set_portray_text(Key, Old, Value) :-
    must_be(atom, Key),
    ( default(Key, Type, _) -> true ; domain_error(portray_text_option, Key) ),
    value(Key, Old),
    must_be(Type, Value),
    retractall(chosen(Key, _)),
    assertz(chosen(Key, Value)).

default(enabled, boolean, true).
default(min_length, nonneg, 3).
default(ellipsis, nonneg, 30).

value(Key, Value) :- ( chosen(Key, Chosen) -> Value = Chosen ; default(Key, _, Value) ).

portray_codes(Term) :-
    nonvar(Term),
    Term = [_|_],
    value(enabled, true),
    '$skip_list'(Length, Term, Tail),
    ( var(Tail) -> true ; Tail == [] ),
    value(min_length, Least),
    Length >= Least,
    length(Codes, Length),
    append(Codes, _, Term),
    maplist(text_code, Codes),
    ( current_prolog_flag(user:back_quotes, codes) -> Quote = 0'` ; Quote = 0'" ),
    shortened(Codes, Length, Shown),
    put_code(Quote),
    maplist(put_escaped(Quote), Shown),
    ( var(Tail) -> format('|~w', [Tail]) ; true ),
    put_code(Quote).

text_code(Code) :-
    integer(Code),
    (   between(32, 126, Code) -> true
    ;   escape(Code, _) -> true
    ;   between(0, 0x10FFFF, Code), once(is_text_code(Code))
    ).

shortened(Codes, Length, Shown) :-
    value(ellipsis, Most),
    (   Length > Most
    ->  Last is min(5, Most),
        First is Most - Last,
        length(Start, First),
        append(Start, _, Codes),
        length(End, Last),
        once(append(_, End, Codes)),
        append([Start, `...`, End], Shown)
    ;   Shown = Codes
    ).

put_escaped(Quote, Code) :-
    (   escape(Code, Letter) -> format('\\~w', [Letter])
    ;   ( Code == Quote ; Code == 0'\\ ) -> format('\\~c', [Code])
    ;   put_code(Code)
    ).

escape(0'\t, t).
escape(0'\n, n).
escape(0'\r, r).
