% protocol/1 copies what passes through the standard streams, and only while it is on.
% prints: before
% prints: out
% prints: after
% prints: more
% prints: "out\nerror\nmore\n"
% stderr: error

main :-
    tmp_file(protocol, File),
    writeln(before),
    protocol(File),
    protocolling(File),
    writeln(out),
    format(user_error, 'error~n', []),
    noprotocol,
    \+ protocolling(_),
    writeln(after),
    protocola(File),
    writeln(more),
    noprotocol,
    read_file_to_string(File, Text, []),
    print(Text),
    nl.
