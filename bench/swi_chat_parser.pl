% The classic program chat_parser keeps its sentences in string/1. SWI-Prolog compiles the call to
% its own type test of that name, and would parse nothing. This renames the predicate at load time.

term_expansion(string(Words), chat_sentence(Words)).

goal_expansion(string(Words), chat_sentence(Words)).
