// Ferrero and Haas (2023), stationary model B.1-B.33: baseline.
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

betss = 0.9901466097021077;
chi = 0.801032540883277;
gam = 0.02163904841187858;
nu = 5.763560539747396;
eps_min = 0.8264961401717439;
omss = 0.7740717502774269;
psiss = 0.9965647120496114;
rKss = 0.025573769568191518;
Rss = 1.008275;
alph = 0.4;
bond_fix = 0.0;
pi_lead = 1.0;
psi_scale = 0.1;
xi = 1.0;
theta_p = 6.0;
theta_w = 11.0;
Ups = 1.0025;
muss = 1.0038;
Pistar = 1.005;
gy = 0.2;
by = 1.6772;
tau_w = 0.0;
tau_p = 0.0;
tau_r = 0.0;
gamma_mu = 0.0;
h = 0.6589;
iota_w = 0.4423;
gamma_w = 0.6298;
fpp = 1.0333;
sigma_s = 5.187;
iota_p = 0.7975;
gamma_p = 0.1256;
phi_pi = 2.6894;
phi_y = 0.1442;
rho_m = 0.8383;
rho_beta = 0.9496;
rho_chiw = 0.9839;
rho_a = 0.2089;
rho_z = 0.3781;
rho_psi = 0.8938;
rho_om = 0.7996;
rho_chip = 0.8997;
rho_g = 0.9674;
rho_b = 0.7605;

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
y = 5.538463931179226;
c = 3.20195821618608;
invest = 1.2288129287573009;
infl = 1.005;
R = 1.008275;
cy = 0.004750000000000001;
r_psi = 0.002475;
r_om = 0.002275;
lh = 1.0;
l = 1.0;
sdf = 0.9814908419668026;
lam = 0.31818778849896634;
wh = 2.5174836050814666;
w = 2.769231965589613;
gapw = 1.0;
Dw = 1.4251773316141652;
Fw = 1.5676950647755816;
dispw = 1.0;
piw = 1.0038;
gi = 1.0063095;
adj = 0.0;
adjp = 0.0;
pinv = 1.0;
kb = 72.18938290672031;
k = 72.64486181817026;
ym = 5.538463931179226;
u = 1.0;
ucost = 0.0;
rK = 0.025573769568191518;
tail1 = 0.05;
tail2 = 0.01997286852882863;
cash = 11.222342903673203;
sale = 33.43013962215271;
q = 0.719491130059838;
eps1 = 1.3898711995474258;
eps2 = 1.6297499365661536;
psistar = 0.8528125501730978;
pK = 0.6135910654532544;
gapp = 1.0;
pm = 0.8333333333333334;
Dp = 6.981237264215408;
Fp = 8.37748471705849;
dispp = 1.0;
tax = 1.102683684734266;
delt = 0.025;
omstar = 0.3040800670317555;
rKstar = 1.0080241853233833;
rb = 1.003258706467662;
bet = 0.9901466097021077;
mu = 1.0038;
qual = 0.9965647120496114;
om = 0.7740717502774269;
g = 1.1076927862358452;
b = 9.289111705373799;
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
var e_b; stderr 0.505;
end;

steady;
check;
stoch_simul(order=1, irf=20, hp_filter=1600, nograph) y invest c infl R cy r_psi r_om;
