% Links, permissions and times of files.

in_folder(Folder, File, Goal) :-
    tmp_file(folder, Folder),
    directory_file_path(Folder, 'a.txt', File),
    setup_call_cleanup(( make_directory(Folder), open(File, write, Out), close(Out) ),
                       once(Goal),
                       delete_directory_and_contents(Folder)).

mode(File, Mode) :-
    format(atom(Command), "ls -l '~w'", [File]),
    setup_call_cleanup(open(pipe(Command), read, In), read_string(In, 10, Mode), close(In)).

changed_mode(File, Change, Mode) :- chmod(File, Change), mode(File, Mode).

names(Folder, Options, Names) :-
    findall(Name, ( directory_member(Folder, Path, Options), directory_file_path(Folder, Name, Path) ), Names).

:- begin_tests(file_attributes).

test(modes, Modes == ["-rw-r-----", "-rwxr-x---", "-r-xr-x---", "-r--r--r--", "-rws-w----"]) :-
    in_folder(_, File, maplist(changed_mode(File), [0o640, +ugx, -w, r, [urwx, gw, suid]], Modes)).
test(unknown_mode, error(domain_error(file_mode, rq))) :-
    in_folder(_, File, chmod(File, +rq)).
test(times, Found == [1000.5, 2000.0, 2000.0]) :-
    in_folder(_, File, ( set_time_file(File, [], [access(1000.5), modified(1)]),
                         set_time_file(File, [modified(1.0)], [modified(2000)]),
                         set_time_file(File, [access(Read), modified(Written), changed(Changed)], []),
                         time_file(File, Time) )),
    Changed > 1.0e9,
    Found = [Read, Written, Time].
test(link_over_a_file, error(permission_error(link, file, _))) :-
    in_folder(_, File, link_file(File, File, hard)).
test(links_are_followed_but_not_in_circles, Found == [['a.txt', 'b.txt', loop, out, 'out/a.txt'], ['a.txt', 'b.txt', loop, out]]) :-
    in_folder(Other, _, in_folder(Folder, File,
        (   maplist(directory_file_path(Folder), ['b.txt', loop, out], [Twin, Loop, Out]),
            link_file(File, Twin, hard), link_file('.', Loop, symbolic), link_file(Other, Out, symbolic),
            maplist(names(Folder), [[recursive(true)], [recursive(true), follow_links(false)]], Found)
        ))).

:- end_tests(file_attributes).
