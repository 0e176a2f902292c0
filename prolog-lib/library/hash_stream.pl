/*  Streams that hash the bytes that pass through them. */

:- module(hash_stream, [open_hash_stream/3, stream_hash/2]).

%! open_hash_stream(+Parent, -Stream, +Options)
%  Stream reads or writes Parent. The options are algorithm(A), by default `sha1`, and
%  close_parent(Bool), by default `true`.
open_hash_stream(Parent, Stream, Options) :-
    '$digest_option'(algorithm(Algorithm), Options, sha1),
    '$digest_option'(close_parent(Closes), Options, true),
    '$digest_stream'(Algorithm, Parent, Closes, Stream).

%! stream_hash(+Stream, ?Hash)
%  Hash is the hexadecimal hash of what has been written so far, or of what has been read, with what
%  has been read ahead.
stream_hash(Stream, Hash) :- '$digest_so_far'(Stream, Hash).
