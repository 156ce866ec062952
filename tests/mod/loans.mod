// Ciarliero (2020), chapter I: New Keynesian model with loan search. Posterior mean.
// Stocks (k, L, MS, G, nw, b) are dated at the end of the period.
// Meant for a first-order solution only.

var c V X PiX Lam h w w_star f1 f2 y k invest u q d mu mc infl i_n r i_f r_f z x L MS G F Sur RG nw lev Omega_b b
    Sp A zeta zeta_I Gy Psi gam barg fed g S Q obs_y obs_c obs_inv obs_h obs_w obs_infl obs_spread obs_MS
    obs_L;

varexo e_A e_I e_fed e_zeta e_g e_Psi e_gam e_barg;

parameters alph bet sig delt T_loan req theta_b tau g_y inv_frisch gam_bar hab psi_u varrho phi_p phi_w lambda_p lambda_w
    iota_p iota_w nu_d kappa_L barg_bar r_i r_pi r_y r_s rho_A rho_zeta rho_fed rho_I rho_g rho_Psi rho_gam
    rho_barg rho_gA rho_zA varpi zeta_bar Psi_bar theta_u tau_b omega Xi d_bar Sp_bar;

// Primitive parameters (varpi is assumed; it moves only S, Q and Xi)
alph = 0.38;
bet = 0.9965;
sig = 1.0;
delt = 0.025;
T_loan = 40.0;
req = 0.1;
theta_b = 0.995;
tau = 0.35;
g_y = 0.1928;
inv_frisch = 0.118;
gam_bar = 0.028;
hab = 0.313;
psi_u = 0.923;
varrho = 5.402;
phi_p = 50.0;
phi_w = 0.594;
lambda_p = 0.294;
lambda_w = 0.137;
iota_p = 0.172;
iota_w = 0.417;
nu_d = 0.1;
kappa_L = 6.99;
barg_bar = 0.027;
r_i = 0.541;
r_pi = 1.93;
r_y = 1.68;
r_s = 0.532;
rho_A = 0.943;
rho_zeta = 0.983;
rho_fed = 0.731;
rho_I = 0.639;
rho_g = 0.855;
rho_Psi = 0.639;
rho_gam = 0.375;
rho_barg = 0.787;
rho_gA = -0.061;
rho_zA = -0.002;
varpi = 0.5;

// Implied by the steady-state targets h=0.3, S_over_y=0.0479, L_over_y=0.3716, G_over_L=1.3, lev=13.75.
// Recompute these and initval whenever a parameter that affects the steady state changes.
zeta_bar = 0.26335770136388975;
Psi_bar = 1.4073018864900508;
theta_u = 0.05494047768985568;
tau_b = 0.007107334085605266;
omega = 0.04241534888765431;
Xi = 0.1178201789479357;
d_bar = 0.24489729712908642;
Sp_bar = 1.0003434983986983;

model;
# eta_w = (1+lambda_w)/lambda_w;
# eta_p = (1+lambda_p)/lambda_p;
# chi_u = psi_u/(1-psi_u);
# kappa_d = nu_d/(1-nu_d);
# n = 1 + inv_frisch;
# M = bet*Lam(+1)/Lam;                            // household discount factor
# Mf = z*M;                                       // firm discount factor
# ch = c - hab*c(-1);
# ch1 = c(+1) - hab*c;
# ell = 1/(1 + tau + kappa_d*(d - d_bar));        // value of a unit of cash inside the firm
# ell1 = 1/(1 + tau + kappa_d*(d(+1) - d_bar));
# au = theta_u*(u^(1+chi_u) - 1)/(1+chi_u);       // utilisation cost
# au1 = theta_u*(u(+1)^(1+chi_u) - 1)/(1+chi_u);
# gi = invest/invest(-1);
# gi1 = invest(+1)/invest;
# gp = (1+infl)/(1+infl(-1))^iota_p;
# gp1 = (1+infl(+1))/(1+infl)^iota_p;
# gw1 = (1+infl(+1))/(1+infl)^iota_w*w_star(+1)/w_star;
# costs = au*k(-1) + kappa_d/2*(d - d_bar)^2 + kappa_L/2*x^2*L(-1) + phi_p/2*(gp-1)^2*y;

// Households and unions
[name='1 utility index']       V = ch - Psi*h^n*X;
[name='2 preference stock']    X = ch^gam*X(-1)^(1-gam);
[name='3 marginal utility']    Lam = V^(-sig) - gam*PiX*X/ch - bet*hab*(V(+1)^(-sig) - gam(+1)*PiX(+1)*X(+1)/ch1);
[name='4 multiplier on X']     PiX = Psi*h^n*V^(-sig) + bet*(1-gam(+1))*PiX(+1)*X(+1)/X;
[name='5 Euler']               1 = M*(1+r);
[name='6 wage benefit']        f1 = (eta_w-1)/eta_w*w_star*Lam*(w/w_star)^eta_w*h + bet*phi_w*gw1^(eta_w-1)*f1(+1);
[name='7 wage cost']           f2 = n*Psi*h^(n-1)*X*V^(-sig)*(w/w_star)^eta_w*h + bet*phi_w*gw1^eta_w*f2(+1);
[name='8 reset wage']          f1 = f2;
[name='9 wage index']          1 = (1-phi_w)*(w_star/w)^(1-eta_w) + phi_w*(w(-1)/w*(1+infl(-1))^iota_w/(1+infl))^(1-eta_w);

// Firms
[name='10 production']         y = A*(u*k(-1))^alph*h^(1-alph);
[name='11 capital']            k = (1-delt)*k(-1) + zeta_I*(1 - varrho/2*(gi-1)^2)*invest;
[name='12 collateral']         zeta*k - L = y;
[name='13 firm budget']        y = w*h + (1+tau)*(invest + d) - tau*delt*k(-1) + r_f*L(-1) + costs;
[name='14 labour demand']      w = (1-alph)*mc*y/h*(1 - mu/ell);
[name='15 utilisation']        theta_u*u^(1+chi_u) = alph*mc*y/k(-1)*(1 - mu/ell);
[name='16 investment']         (1+tau)*ell = q*zeta_I*(1 - varrho/2*(gi-1)^2 - varrho*(gi-1)*gi) + Mf*q(+1)*zeta_I(+1)*varrho*(gi1-1)*gi1^2;
[name='17 capital demand']     q - zeta*mu = Mf*(alph*mc(+1)*y(+1)/k*(ell1 - mu(+1)) + ell1*(tau*delt - au1) + (1-delt)*q(+1));
[name='18 loan demand']        ell*kappa_L*x + mu = Mf*(1 - z(+1) + r_f(+1) + ell1*(kappa_L/2*x(+1)^2 + kappa_L*x(+1)*z(+1) - r_f(+1)));
[name='19 pricing']            1 - eta_p + eta_p*mc = phi_p*gp*(gp-1) - Mf*phi_p*gp1*(gp1-1)*y(+1)/y;

// Loan market
[name='20 annuity']            1 - z = r_f/((1+r_f)^T_loan - 1);
[name='21 loan stock']         L = (x + z)*L(-1);
[name='22 filling rate']       F*MS = x*L(-1);
[name='23 bank surplus']       Sur = i_f - i_n + M/(1+infl(+1))*(z - F(+1))*Sur(+1);
[name='24 Nash rule']          Sur = barg/(1-barg)*ell*kappa_L*x;
[name='25 matching']           x*L(-1) = Xi*MS^varpi*S^(1-varpi);
[name='26 finding rate']       Q*S = x*L(-1);

// Banks
// Returns in the net-worth law are dated t. This dating reproduces Tables 4 and 5.
[name='27 return on assets']   RG*G = (x + z + r_f)*L + (1+r)*MS;
[name='28 net worth']          nw = (1-tau_b)*(lev(-1)*(RG - (1+r)) + 1+r)*nw(-1);
[name='29 leverage']           lev*(omega - M*Omega_b(+1)*(1-tau_b)*(RG - (1+r))) = M*Omega_b(+1)*(1-tau_b)*(1+r);
[name='30 value of net worth'] Omega_b = (1-tau_b)*(1-theta_b) + theta_b*omega*lev;
[name='31 assets']             G = lev*nw;
[name='32 securities']         G = L + MS;
[name='33 deposits']           G = nw + (1-req)*b;

// Rates, policy, goods market
[name='34 Fisher, policy']     1 + r = (1+i_n)/(1+infl(+1));
[name='35 Fisher, loans']      1 + r_f = (1+i_f)/(1+infl(+1));
[name='36 spread']             Sp = (1+i_f)/(1+i_n);
[name='37 policy rule']        log(bet*(1+i_n)) = r_i*log(bet*(1+i_n(-1))) + (1-r_i)*(r_pi*log(1+infl) + r_y*log(mc*(1+lambda_p)) - r_s*log(Sp/Sp_bar)) + fed;
[name='38 spending']           g = (1 - 1/Gy)*y;
[name='39 resources']          y = c + invest + g + costs;

// Exogenous processes
[name='40 technology']         log(A) = rho_A*log(A(-1)) + e_A;
[name='41 investment shock']   log(zeta_I) = rho_I*log(zeta_I(-1)) + e_I;
[name='42 policy shock']       fed = rho_fed*fed(-1) + e_fed;
[name='43 collateral shock']   log(zeta/zeta_bar) = rho_zeta*log(zeta(-1)/zeta_bar) + rho_zA*log(A(-1)) + e_zeta;
[name='44 spending shock']     log(Gy*(1-g_y)) = rho_g*log(Gy(-1)*(1-g_y)) + rho_gA*log(A(-1)) + e_g;
[name='45 disutility shock']   log(Psi/Psi_bar) = rho_Psi*log(Psi(-1)/Psi_bar) + e_Psi;
[name='46 income effect']      log(gam/gam_bar) = rho_gam*log(gam(-1)/gam_bar) + e_gam;
[name='47 bargaining shock']   log(barg/barg_bar) = rho_barg*log(barg(-1)/barg_bar) + e_barg;

// Measurement: quarterly per cent, zero mean
obs_y = 100*log(y/y(-1));
obs_c = 100*log(c/c(-1));
obs_inv = 100*log(invest/invest(-1));
obs_h = 100*log(h/h(-1));
obs_w = 100*log(w/w(-1));
obs_infl = 100*log(1+infl);
obs_spread = 100*log(Sp/Sp_bar);
obs_MS = 100*log(MS/MS(-1));
obs_L = 100*log(L/L(-1));
end;

initval;
c = 0.5578491969355384;
V = 0.24286978606222911;
X = 0.3832423982947149;
PiX = 48.026178766595095;
Lam = 1.907882185566215;
h = 0.3;
w = 1.283625547956431;
w_star = 1.283625547956431;
f1 = 1.5834576367328441;
f2 = 1.5834576367328441;
y = 0.8248550344701416;
k = 4.295948663813687;
invest = 0.10739871659534217;
u = 1.0;
q = 1.0;
d = 0.24489729712908642;
mu = 0.018984087630247934;
mc = 0.7727975270479134;
infl = 0.0;
i_n = 0.00351229302558953;
r = 0.00351229302558953;
i_f = 0.0038569978913178668;
r_f = 0.0038569978913178668;
z = 0.9768308442287854;
x = 0.023169155771214613;
L = 0.3065161308091046;
MS = 0.0919548392427314;
G = 0.398470970051836;
F = 0.07723051923738203;
Sur = 0.0033289290614756453;
RG = 1.0037774506146113;
nw = 0.028979706912860802;
lev = 13.75;
Omega_b = 0.5852594552987925;
b = 0.4105458479321947;
Sp = 1.0003434983986983;
A = 1.0;
zeta = 0.26335770136388975;
zeta_I = 1.0;
Gy = 1.2388503468780971;
Psi = 1.4073018864900508;
gam = 0.028;
barg = 0.027;
fed = 0.0;
g = 0.1590320506458433;
S = 0.039510556151119786;
Q = 0.17974234414579018;
obs_y = 0.0;
obs_c = 0.0;
obs_inv = 0.0;
obs_h = 0.0;
obs_w = 0.0;
obs_infl = 0.0;
obs_spread = 0.0;
obs_MS = 0.0;
obs_L = 0.0;
end;

resid;
steady;
check;

shocks;
var e_A; stderr 0.0047;
var e_I; stderr 0.0486;
var e_fed; stderr 0.0056;
var e_zeta; stderr 0.0027;
var e_g; stderr 0.0032;
var e_Psi; stderr 0.0378;
var e_gam; stderr 0.0521;
var e_barg; stderr 1.6611;
end;

stoch_simul(order=1, irf=20, ar=2, nograph, nofunctions, nocorr, conditional_variance_decomposition=[1], irf_plot_threshold=0);
