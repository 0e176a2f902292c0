% Reading from and writing to lists of codes.

:- module(codesio, [
    format_to_codes/3, format_to_codes/4, write_to_codes/2, write_to_codes/3,
    write_term_to_codes/3, write_term_to_codes/4, read_from_codes/2, read_term_from_codes/3,
    open_codes_stream/2, with_output_to_codes/2, with_output_to_codes/3, with_output_to_codes/4
]).

:- meta_predicate with_output_to_codes(0, -), with_output_to_codes(0, -, ?),
                  with_output_to_codes(0, -, -, ?).

%! format_to_codes(+Template, +Arguments, -Codes)
%! format_to_codes(+Template, +Arguments, -Codes, ?Tail)
%  Codes is what format/2 writes, followed by Tail.
format_to_codes(Template, Arguments, Codes) :- format(codes(Codes), Template, Arguments).
format_to_codes(Template, Arguments, Codes, Tail) :- format(codes(Codes, Tail), Template, Arguments).

%! write_to_codes(@Term, -Codes)
%! write_to_codes(@Term, -Codes, ?Tail)
%  Codes is what write/1 writes, followed by Tail.
write_to_codes(Term, Codes) :- format(codes(Codes), '~w', [Term]).
write_to_codes(Term, Codes, Tail) :- format(codes(Codes, Tail), '~w', [Term]).

%! write_term_to_codes(@Term, -Codes, +Options)
%! write_term_to_codes(@Term, -Codes, ?Tail, +Options)
%  Codes is what write_term/2 writes, followed by Tail.
write_term_to_codes(Term, Codes, Options) :- format(codes(Codes), '~W', [Term, Options]).
write_term_to_codes(Term, Codes, Tail, Options) :- format(codes(Codes, Tail), '~W', [Term, Options]).

%! read_from_codes(+Codes, -Term)
%  Term is the first term that Codes spell.
read_from_codes(Codes, Term) :- read_term_from_codes(Codes, Term, []).

%! read_term_from_codes(+Codes, -Term, +Options)
%  As read_from_codes/2, with the options of read_term/2.
read_term_from_codes(Codes, Term, Options) :-
    text_to_string(Codes, Text),
    term_string(Term, Text, Options).

%! open_codes_stream(+Codes, -Stream)
%  Stream reads Codes.
open_codes_stream(Codes, Stream) :- open_string(Codes, Stream).

%! with_output_to_codes(:Goal, -Codes)
%! with_output_to_codes(:Goal, -Codes, ?Tail)
%  Codes is what the first solution of Goal writes, followed by Tail.
with_output_to_codes(Goal, Codes) :- with_output_to(codes(Codes), Goal).
with_output_to_codes(Goal, Codes, Tail) :- with_output_to(codes(Codes, Tail), Goal).

%! with_output_to_codes(:Goal, -Stream, -Codes, ?Tail)
%  As with_output_to_codes/3. While Goal runs, Stream is the current output.
with_output_to_codes(Goal, Stream, Codes, Tail) :-
    with_output_to(codes(Codes, Tail), ( current_output(Stream), Goal )).
