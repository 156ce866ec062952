/* Two countries that trade a bond. It uses most of what people put in their files;
   tests run it in Dynare too. */
@#ifndef habit
  @#define habit = 1
@#endif
@#define countries = ["home", "away"]

var
@#for co in countries
  c_@{co}  ${c^{@{co}}}$  (long_name='consumption; @{co} (% of nothing)')
  k_@{co}, y_@{co} a_@{co}   // three at once
@#endfor
  b $b$ r gap;
varexo e_home, e_away e_r g;
predetermined_variables k_home k_away;
parameters alpha ${\alpha}$ beta delta rho h phi k_star r_star unused;

close all
half = 0.5;  % a MATLAB constant
alpha = 1/3; beta = .99;
delta = 0.05*half;
rho = 0.8;
phi = rho/400;
rho = 0.9;  // phi keeps the old value
@#if habit == 1 && length(countries) > 1
  h = 0.4;
@#elseif habit == 2
  h = 0.8;
@# else
  h = 0;
@#endif
fprintf('%s; end;\n', 'not the end')

model;
# kept = 1 - delta;
@#for co in countries
  # u_@{co} = 1/(c_@{co} - h*c_@{co}(-1));
  # v_@{co} = 1/(c_@{co}(1) - h*c_@{co});
  [name = 'Euler, @{co}', source='section 2']
  u_@{co} = beta*v_@{co}*(alpha*y_@{co}(+1)/k_@{co}(+1) + kept - 0.1*(k_@{co}(+1)/k_star - 1));
  y_@{co} = EXP(a_@{co})*k_@{co}^alpha;
  a_@{co} = rho*a_@{co}(-1) + e_@{co} + 0.2*e_@{co}(-2);
@#endfor
c_home + k_home(+1) + b + g = y_home + kept*k_home + r(-1)*b(-1);
c_away + k_away(+1) - b = y_away + kept*k_away - r(-1)*b(-1);
u_home = beta*v_home*(r - phi*b)*exp(e_r);
u_away - beta*v_away*r;
gap = log10(y_home/STEADY_STATE(y_home)) + normcdf(a_away(+2), 0, 2) - 1/2 + r - r_star;
end;

initval; g = 0.1; end;

steady_state_model;
r_star = 1/beta;
r = r_star;
x = r - 1;
x = x + delta;
k_home = (alpha/x)^(1/(1 - alpha));
k_star = k_home;
k_away = k_star;
@#for j in 1:2
  y_@{countries[j]} = k_star^alpha;
  a_@{countries[j]} = 0;
@#endfor
c_away = y_away - delta*k_away;
c_home = c_away - g;
b = 0; gap = 0;
end;

shocks;
var e_home = 0.01^2;
var e_away; stderr 0.02;
var e_r = (0.004*half)^2;
corr e_home, e_away = 0.3;
var e_r, e_home = -0.5*0.01*0.002;
end;

steady; check;
stoch_simul(order=1, irf=20, nograph, irf_plot_threshold=0);
