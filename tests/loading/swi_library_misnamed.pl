% options: --swi-library=support/no_such_folder
% stderr: --swi-library names support/no_such_folder, which is no folder
% exit: 2

main.
