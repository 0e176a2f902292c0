% Binary terms on the current streams, and as lists of bytes.

:- module(fastrw, [fast_read/1, fast_write/1, fast_write_to_string/3]).

%! fast_read(-Term)
%  As fast_read/2, from the current input.
fast_read(Term) :- current_input(Stream), fast_read(Stream, Term).

%! fast_write(+Term)
%  As fast_write/2, to the current output.
fast_write(Term) :- current_output(Stream), fast_write(Stream, Term).

%! fast_write_to_string(+Term, -Bytes, ?Tail)
%  Bytes is the list of what fast_write/2 writes, and then Tail.
fast_write_to_string(Term, Bytes, Tail) :-
    fast_term_serialized(Term, String),
    format(codes(Bytes, Tail), '~s', [String]).
