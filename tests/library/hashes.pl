% The libraries md5, sha, hash_stream, crypto and uuid, and hashes of terms.
% stress: 997

:- include('../support/outcome.inc').

% How the hash of the text starts, and how its code under the key starts, by Python's hashlib and hmac.
vector(md5, '4b412f217a89113f', '05ab5aae1276e68a').
vector(ripemd160, '49b0918ca77b7a66', 'f0be9f5e7301114d').
vector(sha1, 'cb0bb1e0bb41a62d', 'ef32107e95260d3a').
vector(sha224, 'a96cafea240aba10', 'a7c98f91c0a7b165').
vector(sha256, '82b5c347493f76b1', '9071e0720f8a8f88').
vector(sha384, 'd620bead8d57df54', '28a930eb6f3b787f').
vector(sha512, '11132dfd4658932a', '131618959f9476da').
vector(sha512_256, '6917101e2733a553', 'a4f1898184f384f7').
vector(sha3_224, '6b59c3c2464c05f7', '15f65e1dfd81d5de').
vector(sha3_256, '046b4f4187f048cf', '60c0409bffe0ef70').
vector(sha3_384, '272ba946d6014cc1', 'dc3dda283b5d5ea9').
vector(sha3_512, '43fd129b499e959c', '3270e2d4d80c35af').
vector(blake2s256, '3344af39388a942b', '3a0a9b9ed0f51a8e').
vector(blake2b512, '46109a06a62d106f', '64b9e9aea7ffd8c2').

with_file(Bytes, File, Goal) :-
    tmp_file(hashed, File),
    setup_call_cleanup(open(File, write, Out, [type(binary)]), maplist(put_byte(Out), Bytes), close(Out)),
    call_cleanup(Goal, delete_file(File)).

stacked(0, Stream, Stream) :- !.
stacked(N, Parent, Stream) :- open_hash_stream(Parent, Next, []), M is N - 1, stacked(M, Next, Stream).

case(md5_hash("", H, []), H-[d41d8cd98f00b204e9800998ecf8427e]).
case(md5_hash([0xc3, 0xa9], H, [encoding(octet)]), H-['66ddcd97cfdeabb2f6fb8a999b4bc76f']).
case(md5_hash([é], H, []), H-['66ddcd97cfdeabb2f6fb8a999b4bc76f']).
case(md5_hash('\x400\', _, [encoding(octet)]), error(representation_error(encoding))).
case(md5_hash(a, _, [encoding(utf16)]), error(domain_error(encoding, utf16))).
case(md5_hash(_, _, []), error(instantiation_error)).
case(md5_hash(f(x), _, []), error(type_error(text, f(x)))).
case(md5_hash(a, _, none), error(type_error(list, none))).
case(( sha_hash(abc, B, []), hash_atom(B, H) ), H-[a9993e364706816aba3e25717850c26c9cd0d89d]).
case(( sha_hash(abc, B, [algorithm(sha1), algorithm(sha224)]), length(B, N) ), N-[28]).
case(sha_hash(a, _, [algorithm(md5)]), error(domain_error(algorithm, md5))).
case(( hmac_sha(é, é, B, []), hash_atom(B, H) ), H-[a498dce5513beb6475da135cda484b72ce78f398]).
case(( sha_new_ctx(C0, []), sha_hash_ctx(C0, a, C1, _), sha_hash_ctx(C1, bc, _, B), sha_hash(abc, B, []) ), true).
case(hash_atom([256], _), error(type_error(_, 256))).
case(crypto_data_hash(a, _, [algorithm(A)]), A-[sha256]).
case(crypto_data_hash(a, _, [algorithm(md4)]), error(domain_error(algorithm, md4))).
case(( crypto_context_new(C0, [hmac(key)]), crypto_data_context(a, C0, C1), member(D, [b, c]),
       crypto_data_context(D, C1, C2), crypto_context_hash(C2, H),
       atom_concat(a, D, All), crypto_data_hash(All, H, [hmac(key)]) ), D-[b, c]).
case(crypto_context_hash(a, _), error(type_error(crypto_hash_context, a))).
case(crypto_file_hash('no such file', _, []), error(existence_error(source_sink, 'no such file'))).
case(hex_bytes('501ACe', B), B-[[80, 26, 206]]).
case(hex_bytes(`0a`, B), B-[[10]]).
case(hex_bytes(H, [0, 255]), H-['00ff']).
case(hex_bytes(abc, _), error(domain_error(hex_encoding, abc))).
case(hex_bytes(_, _), error(instantiation_error)).
case(( crypto_n_random_bytes(32, A), crypto_n_random_bytes(32, B), A \== B, length(A, N) ), N-[32]).
case(crypto_n_random_bytes(-1, _), error(domain_error(not_less_than_zero, -1))).
case(crypto_n_random_bytes(1000000000000000, _), error(resource_error(_))).
% Case 1 of RFC 5869.
case(( length(Key, 22), maplist(=(11), Key), numlist(0, 12, Salt), numlist(240, 249, Info),
       crypto_data_hkdf(Key, 42, B, [salt(Salt), info(Info), encoding(octet)]), hex_bytes(H, B) ),
     H-['3cb25f25faacd57a90434f64d0362f2a2d2d0a90cf1a5a4c5db02d56ecc4c5bf34007208d5b887185865']).
case(crypto_data_hkdf(é, 4, B, []), B-[[233, 44, 139, 23]]).
case(crypto_data_hkdf(a, 8161, _, []), error(domain_error(key_length, 8161))).
case(crypto_password_hash(é, H, [cost(2), salt([1, 2, 200])]),
     H-['$pbkdf2-sha512$t=4$AQLI$FxrfMZFiHqPwDoGeJz7mooV/tvm1x4R3Uc5pIx54MXQOI1Xp+WAbP2b2QqFpDeCzPFsXZY8fl8mVE2+CQ9WCCQ']).
case(( crypto_password_hash(right, H, [cost(3)]), member(P, [wrong, "right", '']), crypto_password_hash(P, H) ), P-["right"]).
case(( crypto_password_hash(a, A, [cost(1)]), crypto_password_hash(a, B, [cost(1)]), A == B ), fail).
case(crypto_password_hash(a, '$pbkdf2-sha512$t=1$AQLI$'), fail).
case(crypto_password_hash(a, nonsense), fail).
case(crypto_password_hash(a, _, [algorithm(rot13)]), error(domain_error(algorithm, rot13))).
case(call_with_time_limit(0.01, crypto_password_hash(a, _, [cost(19)])), ball(time_limit_exceeded)).
case(uuid(U, [dns('www.example.com')]), U-['5df41881-3aed-3515-88a7-2f4a814cf09e']).
case(uuid(U, [dns('www.example.com'), version(5)]), U-['2ed6657d-e927-568b-95e1-2665a8aea6a2']).
case(uuid(U, [url(a), format(integer)]), U-[68473710453068934764191629685436414402]).
case(( member(V, [1, 4]), uuid(A, [version(V)]), uuid(B, [version(V)]), A \== B, uuid_property(A, version(W)) ), W-[1, 4]).
case(( get_time(Before), uuid(U), uuid_property(U, time(T)), get_time(After), Before - 0.001 < T, T < After + 0.001 ), true).
case(uuid_property('c232ab00-9414-11ec-b3c8-9f6bdeced846', P), P-[version(1), time(1645557742.0)]).
case(uuid_property(nonsense, _), fail).
case(uuid(_, [version(2)]), error(domain_error(uuid_version, 2))).
case(uuid(_, [version(5)]), error(existence_error(option, uuid_name, _))).
case(uuid(_, [format(roman)]), error(domain_error(uuid_format, roman))).
case(( freeze(X, true), variant_hash(f(X, X), H), variant_hash(f(Y, Y), H) ), true).
case(( freeze(X, true), variant_sha1(X, _) ), error(type_error(free_of_attvar, _))).
case(stream_hash(user_input, _), error(type_error(hash_stream, user_input))).
case(( open_null_stream(S), stacked(65, S, _) ), error(resource_error(stream_filters))).

:- begin_tests(hashes).

test(outcomes, forall(case(Goal, Expected))) :- has_outcome(Goal, Expected).

test(algorithms, forall(vector(Algorithm, Plain, Keyed))) :-
    crypto_data_hash("né", Hash, [algorithm(Algorithm)]),
    crypto_data_hash("né", Code, [algorithm(Algorithm), hmac('ké')]),
    atom_concat(Plain, _, Hash),
    atom_concat(Keyed, _, Code).

test(a_file_of_several_parts, [Whole, Short] == [Expected, Sha1]) :-
    findall(Byte, ( between(1, 70000, N), Byte is N mod 251 ), Bytes),
    crypto_data_hash(Bytes, Expected, [encoding(octet)]),
    crypto_data_hash(Bytes, Sha1, [encoding(octet), algorithm(sha1)]),
    with_file(Bytes, File, ( crypto_file_hash(File, Whole, []), file_sha1(File, Short) )).

test(reading, Terms-Hash == [é, end_of_file]-Expected) :-
    md5_hash("é.\r\n", Expected, []),
    with_file([0xc3, 0xa9, 0'., 13, 10], File,
              ( open(File, read, Parent), open_hash_stream(Parent, In, [algorithm(md5)]),
                length(Terms, 2), maplist(read(In), Terms), stream_hash(In, Hash), close(In) )),
    \+ is_stream(Parent).

test(writing, Text-Hash == "né!"-Expected) :-
    crypto_data_hash(né, Expected, [hmac(key)]),
    with_output_to(string(Text),
                   ( current_output(Parent), crypto_open_hash_stream(Parent, Out, [hmac(key), close_parent(false)]),
                     write(Out, né), crypto_stream_hash(Out, Hash), close(Out), write(!) )).

test(a_reclaimed_stream_leaves_its_parent, Character == a) :-
    open_string(a, Parent), \+ \+ open_hash_stream(Parent, _, []), symgc, get_char(Parent, Character).

test(closed_parent, error(io_error(read, In))) :-
    open_string(a, Parent), open_hash_stream(Parent, In, []), close(Parent), get_char(In, _).

test(a_wait_can_be_ended, throws(time_limit_exceeded)) :-
    setup_call_cleanup(( open(pipe('sleep 0.4'), read, Parent), open_hash_stream(Parent, In, []) ),
                       call_with_time_limit(0.01, get_char(In, _)),
                       close(In)).

:- end_tests(hashes).
