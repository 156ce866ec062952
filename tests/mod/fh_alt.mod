// Ferrero and Haas (2023), stationary model B.1-B.33: second test point, not from the paper.
// Switches:
//   pi_lead   1: the rule responds to expected inflation (matches Table 3); 0: as printed
//   psi_scale 0.1: quality innovation is a tenth of Table 2 (matches Table 3); 1: as printed
//   bond_fix  0: bonds in B.12-B.13 divided by mu*Ups, as printed; 1: by mu only
// The first eight parameters and initval are outputs of the A.3 calibration; recompute them
// after changing anything that moves the steady state (h and bond_fix included).

var y c invest infl R cy r_psi r_om lh l sdf lam wh w gapw Dw Fw dispw piw gi adj adjp pinv kb k ym u ucost rK
    tail1 tail2 cash sale q eps1 eps2 psistar pK gapp pm Dp Fp dispp tax delt omstar rKstar rb bet mu qual om
    g b x_beta x_chiw x_a x_z x_psi x_om x_chip x_g x_b;
varexo e_beta e_chiw e_a e_z e_psi e_om e_chip e_m e_g e_b;
parameters betss chi gam nu eps_min omss psiss rKss Rss alph bond_fix pi_lead psi_scale xi theta_p theta_w Ups
    muss Pistar gy by tau_w tau_p tau_r gamma_mu h iota_w gamma_w fpp sigma_s iota_p gamma_p phi_pi phi_y
    rho_m rho_beta rho_chiw rho_a rho_z rho_psi rho_om rho_chip rho_g rho_b;

betss = 0.9906295455149936;
chi = 0.6364060156887046;
gam = 0.02224335142133893;
nu = 8.247494614292172;
eps_min = 0.878751057531206;
omss = 0.6224507725813913;
psiss = 0.9971806393925642;
rKss = 0.03036036381404763;
Rss = 1.01;
alph = 0.36;
bond_fix = 1.0;
pi_lead = 0.0;
psi_scale = 0.2;
xi = 2.0;
theta_p = 8.0;
theta_w = 9.0;
Ups = 1.0025;
muss = 1.0038;
Pistar = 1.005;
gy = 0.18;
by = 2.0;
tau_w = 0.2;
tau_p = 0.05;
tau_r = 0.0;
gamma_mu = 0.5;
h = 0.5;
iota_w = 0.7;
gamma_w = 0.3;
fpp = 2.5;
sigma_s = 2.0;
iota_p = 0.7;
gamma_p = 0.4;
phi_pi = 1.8;
phi_y = 0.25;
rho_m = 0.75;
rho_beta = 0.9496;
rho_chiw = 0.9839;
rho_a = 0.2089;
rho_z = 0.3781;
rho_psi = 0.8;
rho_om = 0.9;
rho_chip = 0.8997;
rho_g = 0.9674;
rho_b = 0.9;

model;
// B.1-B.3 households; sdf is the realised nominal discount factor from t-1 to t
(1-tau_w)*wh*lam = chi*lh^xi;
sdf = bet(-1)*lam/(mu*lam(-1)*infl);
(1+tau_p)*lam = 1/(c-h*c(-1)/mu) - bet*h/(mu(+1)*c(+1)-h*c);
// B.4-B.6 wages; gapw is nominal wage growth relative to its indexation
gapw = piw*infl/(mu(-1)^gamma_mu*muss^(1-gamma_mu)*infl(-1)^gamma_w*Pistar^(1-gamma_w));
theta_w/(theta_w-1)*Dw/Fw = ((1-iota_w*gapw^(theta_w-1))/(1-iota_w))^(1/(1-theta_w));
Dw = lam*exp(x_chiw)*wh*l + bet*iota_w*gapw(+1)^theta_w*Dw(+1);
Fw = lam*w*l + bet*iota_w*gapw(+1)^(theta_w-1)*Fw(+1);
dispw = (1-iota_w)*(theta_w/(theta_w-1)*Dw/Fw)^(-theta_w) + iota_w*gapw^theta_w*dispw(-1);
piw = mu*w/w(-1);
// B.7 investment goods; adj is f and adjp is its slope
gi = mu*Ups*invest/invest(-1);
adj = (exp(sqrt(fpp)*(gi-muss*Ups)) + exp(-sqrt(fpp)*(gi-muss*Ups)) - 2)/2;
adjp = sqrt(fpp)*(exp(sqrt(fpp)*(gi-muss*Ups)) - exp(-sqrt(fpp)*(gi-muss*Ups)))/2;
pinv = 1 + adj + adjp*gi - sdf(+1)*infl(+1)/Ups*adjp(+1)*gi(+1)^2;
// B.8-B.11 production, with no fixed cost; kb is capital brought into the period
kb = k(-1)/(mu*Ups);
ym = exp(x_a)*(u*kb)^alph*l^(1-alph);
w = (1-alph)*pm*ym/l;
rKss*exp(sigma_s*(u-1)) = alph*pm*ym/(u*kb);
ucost = rKss*(exp(sigma_s*(u-1))-1)/sigma_s;
rK = alph*pm*ym/kb - ucost;
// Pareto tail probabilities at the two cut-offs (the option value is tail/(nu-1))
tail1 = (eps1/eps_min)^(-nu);
tail2 = (eps2/eps_min)^(-nu);
// B.12-B.13; cash is available to every investor, sale only to those above eps2
cash = rb*b(-1)/(mu*Ups^(1-bond_fix)) + (rK + om*(1-qual)*(1-gam)*pK)*kb;
sale = om*(1-delt)*pK*kb;
invest = (cash*tail1 + sale*tail2)/pinv;
k = (1-delt)*kb + nu/(nu-1)*(cash*eps1*tail1 + sale*eps2*tail2)/pinv;
// B.14-B.19 asset prices
q = sdf(+1)*infl(+1)/Ups*((1+tail1(+1)/(nu-1))*(rK(+1) + om(+1)*(1-qual(+1))*(1-gam)*pK(+1))
    + (1+om(+1)*tail2(+1)/(nu-1))*(1-delt(+1))*q(+1));
eps1 = pinv/q;
eps2 = pinv/pK;
psistar = (1-delt)*tail2/((1-delt)*tail2 + (1-qual)*(1-gam));
pK = psistar*q;
1 = R*sdf(+1)*(1+tail1(+1)/(nu-1));
// B.20-B.21 prices
gapp = infl/(infl(-1)^gamma_p*Pistar^(1-gamma_p));
theta_p/(theta_p-1)*Dp/Fp = ((1-iota_p*gapp^(theta_p-1))/(1-iota_p))^(1/(1-theta_p));
Dp = lam*exp(x_chip)*pm*y + bet*iota_p*gapp(+1)^theta_p*Dp(+1);
Fp = lam*y + bet*iota_p*gapp(+1)^(theta_p-1)*Fp(+1);
dispp = (1-iota_p)*(theta_p/(theta_p-1)*Dp/Fp)^(-theta_p) + iota_p*gapp^theta_p*dispp(-1);
// B.22 without the lower bound, B.23
R = R(-1)^rho_m*(Rss*(infl(+1)^pi_lead*infl^(1-pi_lead)/Pistar)^phi_pi*(mu*y/(muss*y(-1)))^phi_y)^(1-rho_m)*exp(e_m);
tax = rb*b(-1)/mu - b + g - tau_w*w*l - tau_p*c - tau_r*rK*kb;
// B.24-B.26 market clearing
y = ym/dispp;
l = lh/dispw;
c = y - g - invest*(1+adj) - ucost*kb;
// B.27-B.33 definitions and premia
1-delt = (1-gam)*qual;
omstar = ((1-qual)*(1-gam) + (1-delt)*tail2/tail1)*om;
rKstar = (rK + (1-delt)*q)/(Ups*q(-1));
rb = R(-1)/infl;
cy = sdf(+1)*infl(+1)*(1+tail1(+1)/(nu-1))*(rKstar(+1) - rb(+1));
r_om = sdf(+1)*infl(+1)*tail1(+1)/(nu-1)*(1-om(+1))*(1-delt(+1))*q(+1)/(Ups*q);
r_psi = sdf(+1)*infl(+1)*((tail1(+1)-tail2(+1))/(nu-1)*om(+1)*(1-delt(+1))*q(+1)
    - (1+tail1(+1)/(nu-1))*om(+1)*(1-qual(+1))*(1-gam)*pK(+1))/(Ups*q);
// S.1-S.10
bet = betss*exp(x_beta);
mu = muss*exp(x_z);
qual = psiss*exp(x_psi);
om = omss*exp(x_om);
g = gy*y*exp(x_g);
b = by*y*exp(x_b);
x_beta = rho_beta*x_beta(-1) + e_beta;
x_chiw = rho_chiw*x_chiw(-1) + e_chiw;
x_a = rho_a*x_a(-1) + e_a;
x_z = rho_z*x_z(-1) + e_z;
x_psi = rho_psi*x_psi(-1) + psi_scale*e_psi;
x_om = rho_om*x_om(-1) + e_om;
x_chip = rho_chip*x_chip(-1) + e_chip;
x_g = rho_g*x_g(-1) + e_g;
x_b = rho_b*x_b(-1) + e_b;
end;

initval;
y = 3.728224147645397;
c = 2.242456918630972;
invest = 0.8146868824382535;
infl = 1.005;
R = 1.01;
cy = 0.005;
r_psi = 0.002;
r_om = 0.003;
lh = 1.0;
l = 1.0;
sdf = 0.9819695560006242;
lam = 0.42865389033593443;
wh = 1.8558271312723755;
w = 2.0878055226814225;
gapw = 1.0;
Dw = 2.594954622285768;
Fw = 2.919323950071489;
dispw = 1.0;
piw = 1.0038;
gi = 1.0063095;
adj = 0.0;
adjp = 0.0;
pinv = 1.0;
kb = 38.68170400398541;
k = 38.92576621539855;
ym = 3.728224147645397;
u = 1.0;
ucost = 0.0;
rK = 0.03036036381404763;
tail1 = 0.06;
tail2 = 0.01789597019232793;
cash = 8.685941987159405;
sale = 16.40203688618831;
q = 0.8090703214936095;
eps1 = 1.2359865062828146;
eps2 = 1.43125639159258;
psistar = 0.8635675016322647;
pK = 0.6986868361770495;
gapp = 1.0;
pm = 0.875;
Dp = 4.5614436719867015;
Fp = 5.213078482270515;
dispp = 1.0;
tax = 0.15012547975638502;
delt = 0.025;
omstar = 0.18273048571252914;
rKstar = 1.01;
rb = 1.0049751243781095;
bet = 0.9906295455149936;
mu = 1.0038;
qual = 0.9971806393925642;
om = 0.6224507725813913;
g = 0.6710803465761714;
b = 7.456448295290794;
x_beta = 0.0;
x_chiw = 0.0;
x_a = 0.0;
x_z = 0.0;
x_psi = 0.0;
x_om = 0.0;
x_chip = 0.0;
x_g = 0.0;
x_b = 0.0;
end;

shocks;
var e_beta; stderr 0.001;
var e_chiw; stderr 0.0235;
var e_a; stderr 0.002;
var e_z; stderr 0.006;
var e_psi; stderr 0.0023;
var e_om; stderr 0.0647;
var e_chip; stderr 0.0188;
var e_m; stderr 0.0013;
var e_g; stderr 0.0156;
var e_b; stderr 0.1;
end;

steady;
check;
stoch_simul(order=1, irf=20, hp_filter=1600, nograph) y invest c infl R cy r_psi r_om;
