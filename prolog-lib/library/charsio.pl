% The older names for library(codesio). Despite them, the lists hold codes.

:- module(charsio, [
    format_to_chars/3, write_to_chars/2, atom_to_chars/2, number_to_chars/2, read_from_chars/2,
    read_term_from_chars/3, open_chars_stream/2, with_output_to_chars/2, format_to_chars/4,
    write_to_chars/3, atom_to_chars/3, number_to_chars/3, with_output_to_chars/3,
    with_output_to_chars/4
]).

:- meta_predicate with_output_to_chars(0, -), with_output_to_chars(0, -, ?),
                  with_output_to_chars(0, -, -, ?).

%! format_to_chars(+Template, +Arguments, -Codes)
%  As format_to_codes/3.
format_to_chars(Template, Arguments, Codes) :- format_to_codes(Template, Arguments, Codes).

%! write_to_chars(@Term, -Codes)
%  As write_to_codes/2.
write_to_chars(Term, Codes) :- write_to_codes(Term, Codes).

%! atom_to_chars(+Atom, -Codes)
%  Codes spell Atom.
atom_to_chars(Atom, Codes) :- write_to_codes(Atom, Codes).

%! number_to_chars(+Number, -Codes)
%  Codes spell Number.
number_to_chars(Number, Codes) :- write_to_codes(Number, Codes).

%! read_from_chars(+Codes, -Term)
%  As read_from_codes/2.
read_from_chars(Codes, Term) :- read_from_codes(Codes, Term).

%! read_term_from_chars(+Codes, -Term, +Options)
%  As read_term_from_codes/3.
read_term_from_chars(Codes, Term, Options) :- read_term_from_codes(Codes, Term, Options).

%! open_chars_stream(+Codes, -Stream)
%  As open_codes_stream/2.
open_chars_stream(Codes, Stream) :- open_codes_stream(Codes, Stream).

%! with_output_to_chars(:Goal, -Codes)
%  As with_output_to_codes/2.
with_output_to_chars(Goal, Codes) :- with_output_to_codes(Goal, Codes).

%! format_to_chars(+Template, +Arguments, -Codes, ?Tail)
%! write_to_chars(@Term, -Codes, ?Tail)
%! atom_to_chars(+Atom, -Codes, ?Tail)
%! number_to_chars(+Number, -Codes, ?Tail)
%! with_output_to_chars(:Goal, -Codes, ?Tail)
%  As with one argument less, and Codes goes on with Tail.
format_to_chars(Template, Arguments, Codes, Tail) :- format_to_codes(Template, Arguments, Codes, Tail).
write_to_chars(Term, Codes, Tail) :- write_to_codes(Term, Codes, Tail).
atom_to_chars(Atom, Codes, Tail) :- write_to_codes(Atom, Codes, Tail).
number_to_chars(Number, Codes, Tail) :- write_to_codes(Number, Codes, Tail).
with_output_to_chars(Goal, Codes, Tail) :- with_output_to_codes(Goal, Codes, Tail).

%! with_output_to_chars(:Goal, -Stream, -Codes, ?Tail)
%  As with_output_to_codes/4.
with_output_to_chars(Goal, Stream, Codes, Tail) :- with_output_to_codes(Goal, Stream, Codes, Tail).
