piece(2).
:- prolog_load_context(file, File), prolog_load_context(source, Source), assertz(seen(File, Source)).
