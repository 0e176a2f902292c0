/*  SHA-1 and SHA-2 hashes as lists of bytes. The option algorithm(A) is `sha1`, which is the default,
    `sha224`, `sha256`, `sha384` or `sha512`. The option encoding(E) is `utf8`, or `octet` for a text
    whose characters are bytes.
*/

:- module(crypto_hash, [file_sha1/2, hash_atom/2, hmac_sha/4, sha_hash/3, sha_hash_ctx/4, sha_new_ctx/2]).

%! sha_hash(+Data, ?Hash, +Options)
%  Hash is the hash of the text Data.
sha_hash(Data, Hash, Options) :-
    settings(Options, utf8, Algorithm, Encoding),
    '$digest_bytes'(Algorithm, Data, Encoding, Hash).

%! hmac_sha(+Key, +Data, ?Code, +Options)
%  Code authenticates Data. The characters of Key are bytes, and by default so are those of Data.
hmac_sha(Key, Data, Code, Options) :-
    settings(Options, octet, Algorithm, Encoding),
    '$digest_bytes'(hmac(Algorithm, Key), Data, Encoding, Code).

%! sha_new_ctx(-Context, +Options)
%  Context is the state of a hash that has had no data.
sha_new_ctx(sha_context(Algorithm, Encoding), Options) :- settings(Options, utf8, Algorithm, Encoding).

%! sha_hash_ctx(+Context0, +Data, -Context, ?Hash)
%  Context is Context0 after Data, and Hash is the hash of all the data so far.
sha_hash_ctx(Context0, Data, sha_context(State, Encoding), Hash) :-
    must_be(nonvar, Context0),
    (   Context0 = sha_context(State0, Encoding) -> true ; type_error(sha_context, Context0) ),
    '$digest_context'(State0, Data, Encoding, State),
    '$digest_bytes'(State, "", Encoding, Hash).

%! file_sha1(+File, ?Hash)
%  Hash is the SHA-1 hash of the bytes of File, as a hexadecimal atom.
file_sha1(File, Hash) :- '$digest_file'(sha1, File, Hash).

%! hash_atom(+Hash, ?Atom)
%  Atom spells the bytes of Hash in hexadecimal.
hash_atom(Hash, Atom) :- '$hexadecimal'(Hash, Atom).

settings(Options, Usual, Algorithm, Encoding) :-
    '$digest_option'(algorithm(Algorithm), Options, sha1),
    '$digest_option'(encoding(Encoding), Options, Usual),
    (   memberchk(Algorithm, [sha1, sha224, sha256, sha384, sha512]) -> true ; domain_error(algorithm, Algorithm) ).
