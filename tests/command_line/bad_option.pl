% options: --stack-limit=lots
% stderr: invalid value
% exit: 2

main.
