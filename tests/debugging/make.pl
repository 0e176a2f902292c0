% make/0 names what it reloads, warns of undefined calls, and runs the file's tests; edit/1 ends in it.
% stress: 5000
% prints: 1 passed, 0 failed, 0 skipped
% prints: new
% prints: +2 it's here.pl
% prints: existence_error(source,nothing/9)
% stderr: % Reloaded
% stderr: it's here.pl:4: version_now/1 calls absent/0, which is not defined

save(File, Text) :- setup_call_cleanup(open(File, write, Out), write(Out, Text), close(Out)).

main :-
    tmp_file(make, Folder),
    make_directory(Folder),
    directory_file_path(Folder, 'it\'s here.pl', File),
    directory_file_path(Folder, editor, Editor),
    call_cleanup(work(File, Editor), delete_directory_and_contents(Folder)).

work(File, Editor) :-
    save(File, "version_now(old)."),
    format(atom(Age), 'touch -t 200001010000 "~w"', [File]),
    shell(Age),
    consult(File),
    make,
    save(File, "\nversion_now(new) :-\n ( true\n ; absent ).\n\c
                :- begin_tests(own).\ntest(runs) :- true.\n:- end_tests(own).\n"),
    make,
    once(version_now(Version)),
    writeln(Version),
    save(Editor, "echo \"$1\" \"${2##*/}\""),
    atom_concat('sh ', Editor, Command),
    create_prolog_flag(editor, Command, []),
    flush_output,
    edit(version_now),
    catch(edit(nothing/9), error(Formal, _), ( print(Formal), nl )).
