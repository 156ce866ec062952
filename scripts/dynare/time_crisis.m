% Time Dynare's perfect-foresight solver, from the steady state, after a first run to warm it up.
dynare great_escape noclearall nolog;
for run = 1:3
  oo_.endo_simul = [];
  perfect_foresight_setup;
  started = tic;
  perfect_foresight_solver;
  printf('RESULT %.9f %.9f\n', toc(started), oo_.endo_simul(strcmp(M_.endo_names, 'Y'), 2));
end
