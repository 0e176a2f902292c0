% Functions in a goal of the command line.
% options: -g print(t{a:1}.a),nl
% prints: 1
main.
