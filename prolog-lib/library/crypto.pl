/*  Hashes of data, files, streams and passwords, derived keys and random bytes.

    The option algorithm(A) is `sha256` by default, which an unbound A becomes. The others are `md5`,
    `ripemd160`, `sha1`, `sha224`, `sha384`, `sha512`, `sha512_256`, `sha3_224`, `sha3_256`, `sha3_384`,
    `sha3_512`, `blake2s256` and `blake2b512`. The option encoding(E) is `utf8`, or `octet` for a text
    whose characters are bytes. With hmac(Key), a hash is a message authentication code.
*/

:- module(crypto,
          [crypto_context_hash/2, crypto_context_new/2, crypto_data_context/3, crypto_data_hash/3,
           crypto_data_hkdf/4, crypto_file_hash/3, crypto_n_random_bytes/2, crypto_open_hash_stream/3,
           crypto_password_hash/2, crypto_password_hash/3, crypto_stream_hash/2, hex_bytes/2]).

%! crypto_data_hash(+Data, ?Hash, +Options)
%  Hash is the hash of the text Data, as a hexadecimal atom.
crypto_data_hash(Data, Hash, Options) :-
    start(Options, Start),
    encoding(Options, Encoding),
    '$digest'(Start, Data, Encoding, Hash).

%! crypto_file_hash(+File, ?Hash, +Options)
%  Hash is the hash of the bytes of File.
crypto_file_hash(File, Hash, Options) :- start(Options, Start), '$digest_file'(Start, File, Hash).

start(Options, Start) :-
    '$digest_option'(algorithm(Algorithm), Options, sha256),
    (   option(hmac(Key), Options) -> Start = hmac(Algorithm, Key) ; Start = Algorithm ).

encoding(Options, Encoding) :- '$digest_option'(encoding(Encoding), Options, utf8).

%! crypto_context_new(-Context, +Options)
%  Context is the state of a hash that has had no data.
crypto_context_new(crypto_hash_context(State, Encoding), Options) :-
    start(Options, Start),
    encoding(Options, Encoding),
    '$digest_context'(Start, "", Encoding, State).

%! crypto_data_context(+Data, +Context0, -Context)
%  Context is Context0 after Data. Context0 stays as it is.
crypto_data_context(Data, Context0, crypto_hash_context(State, Encoding)) :-
    context(Context0, State0, Encoding),
    '$digest_context'(State0, Data, Encoding, State).

%! crypto_context_hash(+Context, ?Hash)
%  Hash is the hash of the data that Context has had.
crypto_context_hash(Context, Hash) :- context(Context, State, Encoding), '$digest'(State, "", Encoding, Hash).

context(Context, State, Encoding) :-
    must_be(nonvar, Context),
    (   Context = crypto_hash_context(State, Encoding) -> true ; type_error(crypto_hash_context, Context) ).

%! crypto_open_hash_stream(+Parent, -Stream, +Options)
%  Stream reads or writes Parent, and hashes what passes. Closing it closes Parent, unless there is the
%  option close_parent(false).
crypto_open_hash_stream(Parent, Stream, Options) :-
    start(Options, Start),
    '$digest_option'(close_parent(Closes), Options, true),
    '$digest_stream'(Start, Parent, Closes, Stream).

%! crypto_stream_hash(+Stream, ?Hash)
%  Hash is the hash of what has been written so far, or of what has been read, with what has been read
%  ahead.
crypto_stream_hash(Stream, Hash) :- '$digest_so_far'(Stream, Hash).

%! crypto_data_hkdf(+Data, +Length, ?Bytes, +Options)
%  Bytes is a key of Length bytes that HKDF derives from Data. The options include salt(Bytes) and
%  info(Text).
crypto_data_hkdf(Data, Length, Bytes, Options) :-
    '$digest_option'(algorithm(Algorithm), Options, sha256),
    encoding(Options, Encoding),
    option(salt(Salt), Options, []),
    option(info(Info), Options, []),
    '$hkdf'(Algorithm, Data, Encoding, Salt, Info, Length, Bytes).

%! crypto_password_hash(+Password, ?Hash)
%  Tests Password against a given Hash, and otherwise makes one with the default options.
crypto_password_hash(Password, Hash) :- var(Hash), !, crypto_password_hash(Password, Hash, []).
crypto_password_hash(Password, Hash) :-
    split_string(Hash, "$", "", ["", "pbkdf2-sha512", Work, SaltText, KeyText]),
    string_concat("t=", Digits, Work),
    number_string(Rounds, Digits),
    unpadded(Salt, SaltText),
    unpadded(Expected, KeyText),
    '$pbkdf2'(Password, utf8, Salt, Rounds, Key),
    foldl(with_difference, Expected, Key, 0, 0).

% Every byte is looked at, so that the time does not tell where the first difference is.
with_difference(Left, Right, Bits0, Bits) :- All is Bits0 \/ (Left xor Right), Bits = All.

%! crypto_password_hash(+Password, -Hash, +Options)
%  Hash is an atom that holds the key that PBKDF2 derives with SHA-512, and how to derive it again. The
%  option cost(C), by default 17, asks for 2^C rounds, and salt(Bytes) replaces 16 random bytes.
crypto_password_hash(Password, Hash, Options) :-
    '$digest_option'(algorithm(Algorithm), Options, 'pbkdf2-sha512'),
    (   Algorithm == 'pbkdf2-sha512' -> true ; domain_error(algorithm, Algorithm) ),
    option(cost(Cost), Options, 17),
    must_be(between(0, 31), Cost),
    Rounds is 1 << Cost,
    (   option(salt(Salt), Options) -> must_be(list(between(0, 255)), Salt) ; crypto_n_random_bytes(16, Salt) ),
    '$pbkdf2'(Password, utf8, Salt, Rounds, Key),
    maplist(unpadded, [Salt, Key], [SaltText, KeyText]),
    format(atom(Hash), "$~w$t=~d$~s$~s", [Algorithm, Rounds, SaltText, KeyText]).

% Base 64 without padding.
unpadded(Bytes, Text) :-
    (   var(Bytes)
    ->  base64(Plain, Text), atom_codes(Plain, Bytes)
    ;   string_codes(Plain, Bytes), base64(Plain, Padded), split_string(Padded, "", "=", [Text])
    ).

%! crypto_n_random_bytes(+Count, -Bytes)
%  Bytes is a list of Count bytes from the operating system, which are fit for keys.
crypto_n_random_bytes(Count, Bytes) :- '$random_bytes'(Count, Bytes).

%! hex_bytes(?Hex, ?Bytes)
%  The text Hex has two hexadecimal digits for each of Bytes.
hex_bytes(Hex, Bytes) :-
    (   ground(Hex)
    ->  (   is_list(Hex) -> text_to_string(Hex, Text) ; Text = Hex ),
        atom_codes(Text, Codes),
        (   digit_pairs(Codes, Found) -> Bytes = Found ; domain_error(hex_encoding, Hex) )
    ;   '$hexadecimal'(Bytes, Hex)
    ).

digit_pairs([], []).
digit_pairs([High, Low|Codes], [Byte|Bytes]) :-
    code_type(High, xdigit(Sixteens)),
    code_type(Low, xdigit(Ones)),
    Byte is Sixteens << 4 + Ones,
    digit_pairs(Codes, Bytes).
