% halt/1 in any thread, of any space, ends the program.
% exit: 7

main :-
    hub(Hub),
    new_logic_thread(Hub, _, halt(7), 1, no),
    ask_interactor(Hub, _).
