// Written by macrofrictions. Stocks are dated when they are chosen.

var
  lambda        $\lambda$ (long_name='marginal utility of income', unit='percent')
  c             $c$ (long_name='consumption', unit='percent')
  mu            $\mu$ (long_name='growth factor of the trend', unit='percent')
  beta_hat      $\hat{\beta}$ (long_name='log deviation of patience')
  w_h           $w_{h}$ (long_name='wage received by households', unit='percent')
  l_h           $\ell_h$ (long_name='hours supplied by households', unit='percent')
  M             $M$ (long_name='real discount factor from the last period to this one', unit='percent')
  pi_w          $\pi_{w}$ (long_name='growth factor of the real wage', unit='percent')
  w             $w$ (long_name='real wage', unit='percent')
  G_w           $G_{w}$ (long_name='wage growth relative to its indexation', unit='percent')
  Pi            $\Pi$ (long_name='inflation', unit='annual points')
  w_star        $w^*$ (long_name='reset wage, relative to the index', unit='percent')
  D_w           $D_{w}$ (long_name='present value of a union’s costs', unit='percent')
  F_w           $F_{w}$ (long_name='present value of a union’s wage bill', unit='percent')
  chi_w         $\chi_{w}$ (long_name='wage cost-push factor', unit='percent')
  l             $\ell$ (long_name='hours', unit='percent')
  Delta_w       $\Delta_{w}$ (long_name='wage dispersion', unit='percent')
  x             $x$ (long_name='growth factor of investment', unit='percent')
  i             $i$ (long_name='investment', unit='percent')
  f             $f$ (long_name='adjustment cost, per unit of investment')
  f_x           $f^{\prime}$ (long_name='slope of the adjustment cost')
  p_i           $p_I$ (long_name='price of investment goods', unit='percent')
  k_in          $k^{\mathrm{in}}$ (long_name='capital brought into the period', unit='percent')
  k             $k$ (long_name='capital', unit='percent')
  y_m           $y_{m}$ (long_name='intermediate output', unit='percent')
  a             $a$ (long_name='productivity', unit='percent')
  u             $u$ (long_name='utilisation', unit='percent')
  p_m           $p_{m}$ (long_name='real marginal cost', unit='percent')
  s             $s$ (long_name='cost of utilisation, per unit of capital')
  r_k           $r_{k}$ (long_name='cash flow per unit of capital', unit='percent')
  G_p           $G_{p}$ (long_name='price growth relative to its indexation', unit='percent')
  p_star        $p^*$ (long_name='reset price, relative to the index', unit='percent')
  D_p           $D_{p}$ (long_name='present value of a price setter’s costs', unit='percent')
  F_p           $F_{p}$ (long_name='present value of a price setter’s sales', unit='percent')
  chi_p         $\chi_{p}$ (long_name='price cost-push factor', unit='percent')
  y             $y$ (long_name='output', unit='percent')
  Delta_p       $\Delta_{p}$ (long_name='price dispersion', unit='percent')
  R             $R$ (long_name='policy rate', unit='annual points')
  r             $r$ (long_name='realised real return on bonds', unit='annual points')
  g             $g$ (long_name='government spending', unit='percent')
  g_hat         $\hat{g}$ (long_name='log deviation of spending over output')
  b             $b$ (long_name='real government debt', unit='percent')
  b_hat         $\hat{b}$ (long_name='log deviation of debt over output')
  tau           $\tau$ (long_name='lump-sum taxes')
  delta         $\delta$ (long_name='depreciation, lemons included', unit='annual points')
  psi           $\psi$ (long_name='fraction of capital that is good', unit='percent')
  eps_invest    $\varepsilon^{*}$ (long_name='cut-off for investing', unit='percent')
  q             $q$ (long_name='value of capital', unit='percent')
  eps_sell      $\varepsilon^{**}$ (long_name='cut-off for selling good capital', unit='percent')
  p_k           $p_{k}$ (long_name='price of used capital', unit='percent')
  n_invest      $n^{*}$ (long_name='share of firms that invest', unit='points')
  n_sell        $n^{**}$ (long_name='share that sell good capital', unit='points')
  Lambda_invest $\Lambda^{*}$ (long_name='option value of cash', unit='percent')
  Lambda_sell   $\Lambda^{**}$ (long_name='option value of saleable capital', unit='percent')
  cash          $m$ (long_name='funds on hand without selling good capital', unit='percent')
  omega         $\omega$ (long_name='fraction of capital that can be sold', unit='percent')
  sale          $v$ (long_name='funds from selling good capital', unit='percent')
  psi_star      $\psi^*$ (long_name='quality of traded capital', unit='percent')
  R_k           $R_{k}$ (long_name='realised real return on capital', unit='annual points')
  cy            $\mathit{cy}$ (long_name='convenience yield', unit='annual bp')
  r_omega       $r^{\omega}$ (long_name='liquidity premium', unit='annual bp')
  r_psi         $r^{\psi}$ (long_name='safety premium', unit='annual bp')
  omega_star    $\omega^*$ (long_name='market resaleability', unit='percent')
  dy            $\mathit{dy}$ (long_name='output growth', unit='points')
  dc            $\mathit{dc}$ (long_name='consumption growth', unit='points')
  di            $\mathit{di}$ (long_name='investment growth', unit='points')
  dw            $\mathit{dw}$ (long_name='wage growth', unit='points')
  hrs           $\mathit{hrs}$ (long_name='hours', unit='points')
  dp            $\mathit{dp}$ (long_name='inflation', unit='points')
  ffr           $\mathit{ffr}$ (long_name='policy rate', unit='points')
  liq           $\mathit{liq}$ (long_name='liquidity premium', unit='points')
  saf           $\mathit{saf}$ (long_name='safety premium', unit='points')
;

varexo
  e_beta  $e_{\beta}$ (long_name='patience')
  e_chi_w $e_{\chi w}$ (long_name='wage markup')
  e_a     $e_{a}$ (long_name='productivity')
  e_z     $e_{z}$ (long_name='trend growth')
  e_psi   $e_{\psi}$ (long_name='quality')
  e_omega $e_{\omega}$ (long_name='resaleability')
  e_chi_p $e_{\chi p}$ (long_name='price markup')
  e_m     $e_{m}$ (long_name='monetary')
  e_g     $e_{g}$ (long_name='spending')
  e_b     $e_{b}$ (long_name='debt')
;

parameters
  alpha            $\alpha$ (long_name='capital’s exponent in production')
  xi               $\xi$ (long_name='inverse Frisch elasticity')
  theta_p          $\theta_{p}$ (long_name='elasticity of substitution between goods')
  theta_w          $\theta_{w}$ (long_name='elasticity of substitution between kinds of labour')
  Upsilon          $\Upsilon$ (long_name='growth factor of efficiency in making investment goods')
  mu_bar           $\bar{\mu}$ (long_name='steady-state growth factor of the trend')
  Pi_star          $\Pi^*$ (long_name='inflation target')
  g_y              $g_{y}$ (long_name='steady-state spending over output')
  b_y              $b_{y}$ (long_name='steady-state debt over quarterly output')
  l_target         $l_{\mathit{target}}$
  R_target         $R_{\mathit{target}}$
  delta_target     $\delta_{\mathit{target}}$
  frequency_target $\mathit{frequency}_{\mathit{target}}$
  r_omega_target   $r_{\omega \mathit{target}}$
  r_psi_target     $r_{\psi \mathit{target}}$
  h                $h$ (long_name='habit')
  iota_w           $\iota_{w}$ (long_name='probability that a wage is not reset')
  gamma_w          $\gamma_{w}$ (long_name='indexation of wages to past inflation')
  f_xx             $f^{\prime}^{\prime}$ (long_name='curvature of the adjustment cost')
  sigma_s          $\sigma_{s}$ (long_name='curvature of the utilisation cost')
  iota_p           $\iota_{p}$ (long_name='probability that a price is not reset')
  gamma_p          $\gamma_{p}$ (long_name='indexation of prices to past inflation')
  phi_pi           $\phi_{\pi}$ (long_name='response of the policy rate to inflation')
  phi_y            $\phi_{y}$ (long_name='response of the policy rate to output growth')
  rho_m            $\rho_{m}$ (long_name='inertia of the policy rate')
  rho_beta         $\rho_{\beta}$ (long_name='persistence of the patience shock')
  rho_chi_w        $\rho_{\chi w}$ (long_name='persistence of the wage markup shock')
  rho_a            $\rho_{a}$ (long_name='persistence of the productivity shock')
  rho_z            $\rho_{z}$ (long_name='persistence of the trend growth shock')
  rho_psi          $\rho_{\psi}$ (long_name='persistence of the quality shock')
  rho_omega        $\rho_{\omega}$ (long_name='persistence of the resaleability shock')
  rho_chi_p        $\rho_{\chi p}$ (long_name='persistence of the price markup shock')
  rho_g            $\rho_{g}$ (long_name='persistence of the spending shock')
  rho_b            $\rho_{b}$ (long_name='persistence of the debt shock')
  gamma_mu         $\gamma_{\mu}$ (long_name='indexation of wages to past growth')
  tau_w            $\tau_{w}$ (long_name='tax rate on labour income')
  tau_p            $\tau_{p}$ (long_name='tax rate on consumption')
  psi_scale        $\zeta_\psi$ (long_name='scale of the quality shock')
  pi_lead          $\zeta_\pi$ (long_name='weight of the rule on expected inflation')
  bond_fix         $\zeta_b$ (long_name='1 detrends bonds with output, 0 with capital')
  chi              $\chi$ (long_name='weight on the disutility of work')
  beta             $\beta$ (long_name='discount factor')
  gamma            $\gamma$ (long_name='wear and tear of capital')
  nu               $\nu$ (long_name='Pareto index of investment efficiency')
  eps_min          $\varepsilon_{\min}$ (long_name='lowest investment efficiency')
  omega_bar        $\bar{\omega}$ (long_name='steady-state resaleability')
  psi_bar          $\bar{\psi}$ (long_name='steady-state quality')
;

// A calibrated value is fixed here. It will not adjust to keep its target.
alpha = 0.4;
xi = 1;
theta_p = 6;
theta_w = 11;
Upsilon = 1.0025;
mu_bar = 1.0038;
Pi_star = 1.005;
g_y = 0.2;
b_y = 1.6772;
l_target = 1;
R_target = 1.008275;
delta_target = 0.025;
frequency_target = 0.05;
r_omega_target = 0.002275;
r_psi_target = 0.002475;
h = 0.6589;
iota_w = 0.4423;
gamma_w = 0.6298;
f_xx = 1.0333;
sigma_s = 5.187;
iota_p = 0.7975;
gamma_p = 0.1256;
phi_pi = 2.6894;
phi_y = 0.1442;
rho_m = 0.8383;
rho_beta = 0.9496;
rho_chi_w = 0.9839;
rho_a = 0.2089;
rho_z = 0.3781;
rho_psi = 0.8938;
rho_omega = 0.7996;
rho_chi_p = 0.8997;
rho_g = 0.9674;
rho_b = 0.7605;
gamma_mu = 0;
tau_w = 0;
tau_p = 0;
psi_scale = 0.1;
pi_lead = 1;
bond_fix = 0;
chi = 0.8010325408832691;  // calibrated so that l = l_target
beta = 0.9901466097021078;  // calibrated so that R = R_target
gamma = 0.02163904841187858;  // calibrated so that delta = delta_target
nu = 5.763560539747473;  // calibrated so that n_invest = frequency_target
eps_min = 0.8264961401717463;  // calibrated so that nu/(nu - 1)*eps_min = 1
omega_bar = 0.7740717502774234;  // calibrated so that r_omega = r_omega_target
psi_bar = 0.9965647120496114;  // calibrated so that r_psi = r_psi_target

model;
[name='marginal utility']
(1 + tau_p)*lambda = 1/(c - h*c(-1)/mu) - beta*exp(beta_hat)*h/(mu(+1)*c(+1) - h*c);
[name='labour supply']
(1 - tau_w)*w_h*lambda = chi*l_h^xi;
[name='discount factor']
M = beta*exp(beta_hat(-1))*lambda/(mu*lambda(-1));
[name='patience']
beta_hat = rho_beta*beta_hat(-1) + e_beta;
[name='wage growth']
pi_w = mu*w/w(-1);
[name='wage indexation']
G_w = pi_w*Pi/(mu(-1)^gamma_mu*mu_bar^(1 - gamma_mu)*Pi(-1)^gamma_w*Pi_star^(1 - gamma_w));
[name='reset wage']
w_star = theta_w/(theta_w - 1)*D_w/F_w;
[name='unions’ costs']
D_w = lambda*chi_w*w_h*l + beta*exp(beta_hat)*iota_w*G_w(+1)^theta_w*D_w(+1);
[name='unions’ sales']
F_w = lambda*w*l + beta*exp(beta_hat)*iota_w*G_w(+1)^(theta_w - 1)*F_w(+1);
[name='wage index']
1 = (1 - iota_w)*w_star^(1 - theta_w) + iota_w*G_w^(theta_w - 1);
[name='wage dispersion']
Delta_w = (1 - iota_w)*w_star^(-theta_w) + iota_w*G_w^theta_w*Delta_w(-1);
[name='effective hours']
l = l_h/Delta_w;
[name='wage markup']
log(chi_w) = rho_chi_w*log(chi_w(-1)) + e_chi_w;
[name='investment growth']
x = mu*Upsilon*i/i(-1);
[name='adjustment cost']
f = (exp(sqrt(f_xx)*(x - mu_bar*Upsilon)) + exp(-sqrt(f_xx)*(x - mu_bar*Upsilon)) - 2)/2;
[name='marginal adjustment cost']
f_x = sqrt(f_xx)*(exp(sqrt(f_xx)*(x - mu_bar*Upsilon)) - exp(-sqrt(f_xx)*(x - mu_bar*Upsilon)))/2;
[name='price of investment goods']
p_i = 1 + f + f_x*x - M(+1)/Upsilon*f_x(+1)*x(+1)^2;
[name='capital in place']
k_in = k(-1)/(mu*Upsilon);
[name='production']
y_m = a*(u*k_in)^alpha*l^(1 - alpha);
[name='labour demand']
w = (1 - alpha)*p_m*y_m/l;
[name='utilisation cost']
s = steady_state(r_k)*(exp(sigma_s*(u - 1)) - 1)/sigma_s;
[name='utilisation']
steady_state(r_k)*exp(sigma_s*(u - 1)) = alpha*p_m*y_m/(u*k_in);
[name='cash flow of capital']
r_k = alpha*p_m*y_m/k_in - s;
[name='productivity']
log(a) = rho_a*log(a(-1)) + e_a;
[name='trend growth']
log(mu/mu_bar) = rho_z*log(mu(-1)/mu_bar) + e_z;
[name='price indexation']
G_p = Pi/(Pi(-1)^gamma_p*Pi_star^(1 - gamma_p));
[name='reset price']
p_star = theta_p/(theta_p - 1)*D_p/F_p;
[name='price setters’ costs']
D_p = lambda*chi_p*p_m*y + beta*exp(beta_hat)*iota_p*G_p(+1)^theta_p*D_p(+1);
[name='price setters’ sales']
F_p = lambda*y + beta*exp(beta_hat)*iota_p*G_p(+1)^(theta_p - 1)*F_p(+1);
[name='price index']
1 = (1 - iota_p)*p_star^(1 - theta_p) + iota_p*G_p^(theta_p - 1);
[name='price dispersion']
Delta_p = (1 - iota_p)*p_star^(-theta_p) + iota_p*G_p^theta_p*Delta_p(-1);
[name='final output']
y = y_m/Delta_p;
[name='price markup']
log(chi_p) = rho_chi_p*log(chi_p(-1)) + e_chi_p;
[name='policy rule']
log(R/steady_state(R)) = rho_m*log(R(-1)/steady_state(R)) + (1 -
    rho_m)*(phi_pi*log(Pi(+1)^pi_lead*Pi^(1 - pi_lead)/Pi_star) + phi_y*log(mu*y/(mu_bar*y(-1)))) +
    e_m;
[name='real return on bonds']
r = R(-1)/Pi;
[name='spending']
g = g_y*y*exp(g_hat);
[name='debt']
b = b_y*y*exp(b_hat);
[name='government budget']
tau = r*b(-1)/mu - b + g - tau_w*w*l - tau_p*c;
[name='spending ratio']
g_hat = rho_g*g_hat(-1) + e_g;
[name='debt ratio']
b_hat = rho_b*b_hat(-1) + e_b;
[name='resources']
y = c + g + (1 + f)*i + s*k_in;
[name='depreciation']
1 - delta = (1 - gamma)*psi;
[name='investment cut-off']
eps_invest = p_i/q;
[name='sale cut-off']
eps_sell = p_i/p_k;
[name='share investing']
n_invest = (eps_invest/eps_min)^(-nu);
[name='share selling']
n_sell = (eps_sell/eps_min)^(-nu);
[name='option value of cash']
Lambda_invest = n_invest/(nu - 1);
[name='option value of a sale']
Lambda_sell = n_sell/(nu - 1);
[name='cash on hand']
cash = r*b(-1)/(mu*Upsilon^(1 - bond_fix)) + (r_k + omega*(1 - psi)*(1 - gamma)*p_k)*k_in;
[name='sale of good capital']
sale = omega*(1 - delta)*p_k*k_in;
[name='investment']
p_i*i = n_invest*cash + n_sell*sale;
[name='capital']
k = (1 - delta)*k_in + nu/(nu - 1)*(eps_invest*n_invest*cash + eps_sell*n_sell*sale)/p_i;
[name='market quality']
psi_star = (1 - delta)*n_sell/((1 - delta)*n_sell + (1 - psi)*(1 - gamma));
[name='price of used capital']
p_k = psi_star*q;
[name='value of capital']
q = M(+1)/Upsilon*((1 + Lambda_invest(+1))*(r_k(+1) + omega(+1)*(1 - psi(+1))*(1 - gamma)*p_k(+1)) +
    (1 + omega(+1)*Lambda_sell(+1))*(1 - delta(+1))*q(+1));
[name='value of bonds']
1 = M(+1)*(1 + Lambda_invest(+1))*R/Pi(+1);
[name='quality']
log(psi/psi_bar) = rho_psi*log(psi(-1)/psi_bar) + psi_scale*e_psi;
[name='resaleability']
log(omega/omega_bar) = rho_omega*log(omega(-1)/omega_bar) + e_omega;
[name='return on capital']
R_k = (r_k + (1 - delta)*q)/(Upsilon*q(-1));
[name='convenience yield']
cy = M(+1)*(1 + Lambda_invest(+1))*(R_k(+1) - r(+1));
[name='liquidity premium']
r_omega = M(+1)*Lambda_invest(+1)*(1 - omega(+1))*(1 - delta(+1))*q(+1)/(Upsilon*q);
[name='safety premium']
r_psi = M(+1)*omega(+1)/(Upsilon*q)*((Lambda_invest(+1) - Lambda_sell(+1))*(1 - delta(+1))*q(+1) -
    (1 + Lambda_invest(+1))*(1 - psi(+1))*(1 - gamma)*p_k(+1));
[name='market resaleability']
omega_star = omega*((1 - psi)*(1 - gamma) + (1 - delta)*n_sell/n_invest);
[name='observed output growth']
dy = log(mu/mu_bar*y/y(-1));
[name='observed consumption growth']
dc = log(mu/mu_bar*c/c(-1));
[name='observed investment growth']
di = log(mu/mu_bar*i/i(-1));
[name='observed wage growth']
dw = log(mu/mu_bar*w/w(-1));
[name='observed hours']
hrs = log(l/l_target);
[name='observed inflation']
dp = log(Pi/Pi_star);
[name='observed policy rate']
ffr = R - R_target;
[name='observed liquidity premium']
liq = r_omega - r_omega_target;
[name='observed safety premium']
saf = r_psi - r_psi_target;
end;

// The steady state. If you change a parameter, Dynare's search starts here.
initval;
lambda = 0.3181877884989642;
c = 3.2019582161861004;
mu = 1.0038;
beta_hat = 0;
w_h = 2.517483605081459;
l_h = 1;
M = 0.9863982961766365;
pi_w = 1.0038;
w = 2.769231965589605;
G_w = 1;
Pi = 1.005;
w_star = 1;
D_w = 1.4251773316141512;
F_w = 1.5676950647755663;
chi_w = 1;
l = 1;
Delta_w = 1;
x = 1.0063095;
i = 1.2288129287572682;
f = 0;
f_x = 0;
p_i = 1;
k_in = 72.1893829067198;
k = 72.64486181816974;
y_m = 5.53846393117921;
a = 1;
u = 1;
p_m = 0.8333333333333334;
s = 0;
r_k = 0.025573769568191622;
G_p = 1;
p_star = 1;
D_p = 6.981237264215345;
F_p = 8.377484717058413;
chi_p = 1;
y = 5.53846393117921;
Delta_p = 1;
R = 1.008275;
r = 1.003258706467662;
g = 1.107692786235842;
g_hat = 0;
b = 9.289111705373772;
b_hat = 0;
tau = 1.102683684734263;
delta = 0.025;
psi = 0.9965647120496114;
eps_invest = 1.38987119954742;
q = 0.719491130059841;
eps_sell = 1.6297499365661534;
p_k = 0.6135910654532545;
n_invest = 0.05;
n_sell = 0.01997286852882793;
Lambda_invest = 0.010496350278913557;
Lambda_sell = 0.004192844483065336;
cash = 11.222342903673168;
omega = 0.7740717502774234;
sale = 33.430139622152325;
psi_star = 0.8528125501730943;
R_k = 1.0080241853233833;
cy = 0.004750000000000001;
r_omega = 0.002275;
r_psi = 0.002475;
omega_star = 0.3040800670317435;
dy = 0;
dc = 0;
di = 0;
dw = 0;
hrs = 0;
dp = 0;
ffr = 0;
liq = 0;
saf = 0;
end;
steady;
check;

varobs dy dc di dw hrs dp ffr liq saf;
estimated_params;
h, 0.6589, , , beta_pdf, 0.5, 0.15;
iota_w, 0.4423, , , beta_pdf, 0.75, 0.15;
gamma_w, 0.6298, , , beta_pdf, 0.5, 0.15;
f_xx, 1.0333, , , normal_pdf, 5, 3;
sigma_s, 5.187, , , normal_pdf, 1, 1;
iota_p, 0.7975, , , beta_pdf, 0.75, 0.15;
gamma_p, 0.1256, , , beta_pdf, 0.5, 0.15;
phi_pi, 2.6894, , , gamma_pdf, 1.5, 0.25;
phi_y, 0.1442, , , gamma_pdf, 0.25, 0.1;
rho_m, 0.8383, , , beta_pdf, 0.8, 0.1;
rho_beta, 0.9496, , , beta_pdf, 0.5, 0.2;
stderr e_beta, 0.001, , , inv_gamma2_pdf, 0.01, 1;
rho_chi_w, 0.9839, , , beta_pdf, 0.5, 0.2;
stderr e_chi_w, 0.0235, , , inv_gamma2_pdf, 0.01, 1;
rho_a, 0.2089, , , beta_pdf, 0.5, 0.2;
stderr e_a, 0.002, , , inv_gamma2_pdf, 0.01, 1;
rho_z, 0.3781, , , beta_pdf, 0.5, 0.2;
stderr e_z, 0.006, , , inv_gamma2_pdf, 0.01, 1;
rho_psi, 0.8938, , , beta_pdf, 0.5, 0.2;
stderr e_psi, 0.0023, , , inv_gamma2_pdf, 0.01, 1;
rho_omega, 0.7996, , , beta_pdf, 0.5, 0.2;
stderr e_omega, 0.0647, , , inv_gamma2_pdf, 0.01, 1;
rho_chi_p, 0.8997, , , beta_pdf, 0.5, 0.2;
stderr e_chi_p, 0.0188, , , inv_gamma2_pdf, 0.01, 1;
stderr e_m, 0.0013, , , inv_gamma2_pdf, 0.01, 1;
rho_g, 0.9674, , , beta_pdf, 0.5, 0.2;
stderr e_g, 0.0156, , , inv_gamma2_pdf, 0.01, 1;
rho_b, 0.7605, , , beta_pdf, 0.5, 0.2;
stderr e_b, 0.505, , , inv_gamma2_pdf, 0.01, 1;
end;
// Put the series in a CSV file, under their names, and end this file with:
// estimation(datafile='data.csv', presample=0);

shocks;
var e_beta; stderr 0.001;
var e_chi_w; stderr 0.0235;
var e_a; stderr 0.002;
var e_z; stderr 0.006;
var e_psi; stderr 0.0023;
var e_omega; stderr 0.0647;
var e_chi_p; stderr 0.0188;
var e_m; stderr 0.0013;
var e_g; stderr 0.0156;
var e_b; stderr 0.505;
end;
stoch_simul(order=1, irf=40, nograph);
