% Time Dynare's log posterior at the rows of draws.csv, with each of its two filters.
dynare liquidity_safety noclearall nolog;
draws = dlmread('draws.csv', ',', 1, 0);
header = strsplit(strtrim(fgetl(fopen('draws.csv'))), ',');
[~, order] = ismember(bayestopt_.name, header);
bounds = prior_bounds(bayestopt_, options_.prior_trunc);
options_.qz_criterium = 1 - 1e-6;  % as during estimation
for fast = [0 1]
  options_.fast_kalman_filter = fast;
  values = zeros(rows(draws), 1);
  started = tic;
  for j = 1:rows(draws)
    values(j) = -dsge_likelihood(draws(j, order)', dataset_, dataset_info, options_, M_, ...
                                 estim_params_, bayestopt_, bounds, oo_);
  end
  printf('RESULT %.9f %.6f\n', toc(started) / rows(draws), values(end));
end
