/*  MD5 hashes, which serve as checksums but give no security. */

:- module(md5, [md5_hash/3]).

%! md5_hash(+Data, ?Hash, +Options)
%  Hash is an atom of 32 hexadecimal digits. The option encoding(E) is `utf8`, or `octet` for a text
%  whose characters are bytes.
md5_hash(Data, Hash, Options) :-
    '$digest_option'(encoding(Encoding), Options, utf8),
    '$digest'(md5, Data, Encoding, Hash).
