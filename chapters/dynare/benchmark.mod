// Written by macrofrictions. Stocks are dated when they are chosen.

var
  lambda   $\lambda$ (long_name='marginal utility of income', unit='percent')
  c        $c$ (long_name='consumption', unit='percent')
  mu       $\mu$ (long_name='growth factor of the trend', unit='percent')
  beta_hat $\hat{\beta}$ (long_name='log deviation of patience')
  w_h      $w_{h}$ (long_name='wage received by households', unit='percent')
  l_h      $\ell_h$ (long_name='hours supplied by households', unit='percent')
  M        $M$ (long_name='real discount factor from the last period to this one', unit='percent')
  pi_w     $\pi_{w}$ (long_name='growth factor of the real wage', unit='percent')
  w        $w$ (long_name='real wage', unit='percent')
  G_w      $G_{w}$ (long_name='wage growth relative to its indexation', unit='percent')
  Pi       $\Pi$ (long_name='inflation', unit='annual points')
  w_star   $w^*$ (long_name='reset wage, relative to the index', unit='percent')
  D_w      $D_{w}$ (long_name='present value of a union’s costs', unit='percent')
  F_w      $F_{w}$ (long_name='present value of a union’s wage bill', unit='percent')
  chi_w    $\chi_{w}$ (long_name='wage cost-push factor', unit='percent')
  l        $\ell$ (long_name='hours', unit='percent')
  Delta_w  $\Delta_{w}$ (long_name='wage dispersion', unit='percent')
  x        $x$ (long_name='growth factor of investment', unit='percent')
  i        $i$ (long_name='investment', unit='percent')
  f        $f$ (long_name='adjustment cost, per unit of investment')
  f_x      $f^{\prime}$ (long_name='slope of the adjustment cost')
  p_i      $p_I$ (long_name='price of investment goods', unit='percent')
  k_in     $k^{\mathrm{in}}$ (long_name='capital brought into the period', unit='percent')
  k        $k$ (long_name='capital', unit='percent')
  y_m      $y_{m}$ (long_name='intermediate output', unit='percent')
  a        $a$ (long_name='productivity', unit='percent')
  u        $u$ (long_name='utilisation', unit='percent')
  p_m      $p_{m}$ (long_name='real marginal cost', unit='percent')
  s        $s$ (long_name='cost of utilisation, per unit of capital')
  r_k      $r_{k}$ (long_name='cash flow per unit of capital', unit='percent')
  G_p      $G_{p}$ (long_name='price growth relative to its indexation', unit='percent')
  p_star   $p^*$ (long_name='reset price, relative to the index', unit='percent')
  D_p      $D_{p}$ (long_name='present value of a price setter’s costs', unit='percent')
  F_p      $F_{p}$ (long_name='present value of a price setter’s sales', unit='percent')
  chi_p    $\chi_{p}$ (long_name='price cost-push factor', unit='percent')
  y        $y$ (long_name='output', unit='percent')
  Delta_p  $\Delta_{p}$ (long_name='price dispersion', unit='percent')
  R        $R$ (long_name='policy rate', unit='annual points')
  r        $r$ (long_name='realised real return on bonds', unit='annual points')
  g        $g$ (long_name='government spending', unit='percent')
  g_hat    $\hat{g}$ (long_name='log deviation of spending over output')
  b        $b$ (long_name='real government debt', unit='percent')
  b_hat    $\hat{b}$ (long_name='log deviation of debt over output')
  tau      $\tau$ (long_name='lump-sum taxes')
  q        $q$ (long_name='value of capital', unit='percent')
;

varexo
  e_beta  $e_{\beta}$ (long_name='patience')
  e_chi_w $e_{\chi w}$ (long_name='wage markup')
  e_a     $e_{a}$ (long_name='productivity')
  e_z     $e_{z}$ (long_name='trend growth')
  e_chi_p $e_{\chi p}$ (long_name='price markup')
  e_m     $e_{m}$ (long_name='monetary')
  e_g     $e_{g}$ (long_name='spending')
  e_b     $e_{b}$ (long_name='debt')
;

parameters
  alpha       $\alpha$ (long_name='capital’s exponent in production')
  xi          $\xi$ (long_name='inverse Frisch elasticity')
  theta_p     $\theta_{p}$ (long_name='elasticity of substitution between goods')
  theta_w     $\theta_{w}$ (long_name='elasticity of substitution between kinds of labour')
  Upsilon     $\Upsilon$ (long_name='growth factor of efficiency in making investment goods')
  mu_bar      $\bar{\mu}$ (long_name='steady-state growth factor of the trend')
  Pi_star     $\Pi^*$ (long_name='inflation target')
  g_y         $g_{y}$ (long_name='steady-state spending over output')
  b_y         $b_{y}$ (long_name='steady-state debt over quarterly output')
  h           $h$ (long_name='habit')
  iota_w      $\iota_{w}$ (long_name='probability that a wage is not reset')
  gamma_w     $\gamma_{w}$ (long_name='indexation of wages to past inflation')
  f_xx        $f^{\prime}^{\prime}$ (long_name='curvature of the adjustment cost')
  sigma_s     $\sigma_{s}$ (long_name='curvature of the utilisation cost')
  iota_p      $\iota_{p}$ (long_name='probability that a price is not reset')
  gamma_p     $\gamma_{p}$ (long_name='indexation of prices to past inflation')
  phi_pi      $\phi_{\pi}$ (long_name='response of the policy rate to inflation')
  phi_y       $\phi_{y}$ (long_name='response of the policy rate to output growth')
  rho_m       $\rho_{m}$ (long_name='inertia of the policy rate')
  rho_beta    $\rho_{\beta}$ (long_name='persistence of the patience shock')
  sigma_beta  $\sigma_{\beta}$ (long_name='standard deviation of the patience shock')
  rho_chi_w   $\rho_{\chi w}$ (long_name='persistence of the wage markup shock')
  sigma_chi_w $\sigma_{\chi w}$ (long_name='standard deviation of the wage markup shock')
  rho_a       $\rho_{a}$ (long_name='persistence of the productivity shock')
  sigma_a     $\sigma_{a}$ (long_name='standard deviation of the productivity shock')
  rho_z       $\rho_{z}$ (long_name='persistence of the trend growth shock')
  sigma_z     $\sigma_{z}$ (long_name='standard deviation of the trend growth shock')
  rho_chi_p   $\rho_{\chi p}$ (long_name='persistence of the price markup shock')
  sigma_chi_p $\sigma_{\chi p}$ (long_name='standard deviation of the price markup shock')
  sigma_m     $\sigma_{m}$ (long_name='standard deviation of the monetary shock')
  rho_g       $\rho_{g}$ (long_name='persistence of the spending shock')
  sigma_g     $\sigma_{g}$ (long_name='standard deviation of the spending shock')
  rho_b       $\rho_{b}$ (long_name='persistence of the debt shock')
  sigma_b     $\sigma_{b}$ (long_name='standard deviation of the debt shock')
  gamma_mu    $\gamma_{\mu}$ (long_name='indexation of wages to past growth')
  tau_w       $\tau_{w}$ (long_name='tax rate on labour income')
  tau_p       $\tau_{p}$ (long_name='tax rate on consumption')
  l_target    $l_{\mathit{target}}$
  R_target    $R_{\mathit{target}}$
  delta       $\delta$ (long_name='depreciation')
  pi_lead     $\zeta_\pi$ (long_name='weight of the rule on expected inflation')
  chi         $\chi$ (long_name='weight on the disutility of work')
  beta        $\beta$ (long_name='discount factor')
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
sigma_beta = 0.001;
rho_chi_w = 0.9839;
sigma_chi_w = 0.0235;
rho_a = 0.2089;
sigma_a = 0.002;
rho_z = 0.3781;
sigma_z = 0.006;
rho_chi_p = 0.8997;
sigma_chi_p = 0.0188;
sigma_m = 0.0013;
rho_g = 0.9674;
sigma_g = 0.0156;
rho_b = 0.7605;
sigma_b = 0.505;
gamma_mu = 0;
tau_w = 0;
tau_p = 0;
l_target = 1;
R_target = 1.013025;
delta = 0.025;
pi_lead = 0;
chi = 0.9053366327826127;  // calibrated so that l = l_target
beta = 0.9958480787739689;  // calibrated so that R = R_target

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
[name='value of bonds']
1 = M(+1)*R/Pi(+1);
[name='capital']
k = (1 - delta)*k_in + i;
[name='investment']
q = p_i;
[name='value of capital']
q = M(+1)/Upsilon*(r_k(+1) + (1 - delta)*q(+1));
end;

// The steady state. If you change a parameter, Dynare's search starts here.
initval;
lambda = 0.4475486586999607;
c = 2.252116830902148;
mu = 1.0038;
beta_hat = 0;
w_h = 2.022878663992502;
l_h = 1;
M = 0.9920781816835713;
pi_w = 1.0038;
w = 2.225166530391752;
G_w = 1;
Pi = 1.005;
w_star = 1;
D_w = 1.6180120565235598;
F_w = 1.779813262175916;
chi_w = 1;
l = 1;
Delta_w = 1;
x = 1.0063095;
i = 1.3081496177246552;
f = 0;
f_x = 0;
p_i = 1;
k_in = 41.78123629328656;
k = 42.044855003679054;
y_m = 4.450333060783504;
a = 1;
u = 1;
p_m = 0.8333333333333334;
s = 0;
r_k = 0.03550503731343302;
G_p = 1;
p_star = 1;
D_p = 8.064595960337378;
F_p = 9.677515152404853;
chi_p = 1;
y = 4.450333060783504;
Delta_p = 1;
R = 1.013025;
r = 1.007985074626866;
g = 0.8900666121567009;
g_hat = 0;
b = 7.4640986095460935;
b_hat = 0;
tau = 0.9211861675494456;
q = 1;
end;
steady;
check;

shocks;
var e_beta; stderr sigma_beta;
var e_chi_w; stderr sigma_chi_w;
var e_a; stderr sigma_a;
var e_z; stderr sigma_z;
var e_chi_p; stderr sigma_chi_p;
var e_m; stderr sigma_m;
var e_g; stderr sigma_g;
var e_b; stderr sigma_b;
end;
stoch_simul(order=1, irf=40, nograph);
