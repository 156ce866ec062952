// Chen, Curdia and Ferrero (2012): log-linear model, written from section D of the online appendix.
// Three equations depart from the print (D.21, D.22, D.23).
// Variables are log deviations in PERCENT, at quarterly rates; shocks have unit variance.
// The solution has one exact unit root, and the next root is about 1.0008: keep qz_criterium between them.

var mc rk w K L Y Kbar u I q infl r rL zeta Cu Cr Xiu Xir pnu pnr pdu pdr wnu wnr wdu wdr
    B BL T mv tot rp dY dw z lam mu b phi g ez slope rLEH
    obs_dy obs_hours obs_dw obs_infl obs_ffr obs_y10 obs_debt;
varexo e_z e_lam e_mu e_b e_phi e_B e_T e_m e_zeta e_g;

parameters alpha delta lam_f lam_w Gss dur
    gam400 pi400 disc400 zeta400 debt_ratio Spp app h sig_u sig_r zp100 om_u xi_ratio c_ratio chi_wu
    nu zeta_w zeta_p phi_T rho_r phi_pi phi_y rho_z rho_mu rho_b rho_phi rho_B rho_zeta rho_g s_z
    s_lam s_mu s_b s_phi s_B s_T s_m s_zeta s_g;

// calibrated
alpha=0.33;  delta=0.025;  lam_f=0.15;  lam_w=0.15;  Gss=0.2;  dur=30;
// marginal posterior medians
gam400=1.9805;  pi400=2.1376;  disc400=0.4828;  zeta400=0.4968;  debt_ratio=0.8533;  Spp=4.7815;
app=0.2159;  h=0.802;  sig_u=3.3548;  sig_r=2.0825;  zp100=0.3274;  om_u=0.9468;  xi_ratio=1.073;
c_ratio=0.976;  chi_wu=0.5611;  nu=1.9295;  zeta_w=0.7342;  zeta_p=0.9288;  phi_T=1.2543;
rho_r=0.8565;  phi_pi=1.5979;  phi_y=0.3251;  rho_z=0.143;  rho_mu=0.8489;  rho_b=0.9614;
rho_phi=0.5074;  rho_B=0.9659;  rho_zeta=0.9426;  rho_g=0.7491;  s_z=0.7588;  s_lam=1.793;
s_mu=2.9725;  s_b=3.586;  s_phi=0.7628;  s_B=0.3578;  s_T=0.3457;  s_m=0.1161;  s_zeta=0.2592;
s_g=0.3429;

model(linear);
// steady state, section C, with Y = 1
# gam = gam400/400;
# eg = exp(gam);
# Piss = 1+pi400/400;
# zs = zeta400/400;
# bu = 1/(1+disc400/400);
# br = bu/(1+zs);
# Rss = eg*Piss/bu;
# RLss = Rss*(1+zs);
# kap = RLss*(1-1/dur);
# om_r = 1-om_u;
# qu = om_u*xi_ratio/(om_u*xi_ratio+om_r);
# bbar = qu*bu+(1-qu)*br;
# rkss = eg/bbar-1+delta;
# Kss = alpha/(1+lam_f)/rkss;
# Iss = (eg-1+delta)*Kss;
# Crss = (1-Iss-Gss)/(om_u*c_ratio+om_r);
# chi_pu = om_u/(om_u+om_r*(1-bu*zeta_p)/(1-br*zeta_p)/xi_ratio);
# Bss = 1/(1+debt_ratio*(RLss-kap));     // only sets the units of T
# surplus = Bss*(1/bu-1+debt_ratio*(1/br-1));
# keep = (1-delta)/eg;
# ew = (1+lam_w)/lam_w;

// D.1-D.3 production
mc = alpha*rk+(1-alpha)*w;
K = w-rk+L;
Y = alpha*K+(1-alpha)*L;
// D.4-D.6 prices
pnu = (1-bu*zeta_p)*(Xiu+Y+lam+mc)+bu*zeta_p*((1+lam_f)/lam_f*infl(+1)+pnu(+1));
pnr = (1-br*zeta_p)*(Xir+Y+lam+mc)+br*zeta_p*((1+lam_f)/lam_f*infl(+1)+pnr(+1));
pdu = (1-bu*zeta_p)*(Xiu+Y)+bu*zeta_p*(infl(+1)/lam_f+pdu(+1));
pdr = (1-br*zeta_p)*(Xir+Y)+br*zeta_p*(infl(+1)/lam_f+pdr(+1));
infl = (1-zeta_p)/zeta_p*(chi_pu*(pnu-pdu)+(1-chi_pu)*(pnr-pdr));
// D.7-D.11 capital
K = u+Kbar(-1)-z;
Kbar = keep*(Kbar(-1)-z)+(1-keep)*(mu+I);
rk = app/rkss*u;
q = bbar/eg*(rkss*rk(+1)+(1-delta)*q(+1))-z(+1)
    +(qu*bu*Xiu(+1)+(1-qu)*br*Xir(+1))/bbar-qu*Xiu-(1-qu)*Xir;
q+mu = eg^2*Spp*(z+I-I(-1)-bbar*(z(+1)+I(+1)-I));
// D.12-D.15 households
(1-bu*h)*Xiu = b-bu*h*b(+1)-sig_u/(1-h)*((1+bu*h^2)*Cu-bu*h*Cu(+1)-h*Cu(-1));
(1-br*h)*Xir = b-br*h*b(+1)-sig_r/(1-h)*((1+br*h^2)*Cr-br*h*Cr(+1)-h*Cr(-1));
Xiu = r+Xiu(+1)-z(+1)-infl(+1);
zeta+Xiu = dur*rL-(dur-1)*rL(+1)+Xiu(+1)-z(+1)-infl(+1);
Xir = dur*rL-(dur-1)*rL(+1)+Xir(+1)-z(+1)-infl(+1);
// D.16-D.18 wages
wnu = (1-zeta_w*bu)*(b+phi+(1+nu)*(L+ew*w))+zeta_w*bu*(ew*(1+nu)*(infl(+1)+z(+1))+wnu(+1));
wnr = (1-zeta_w*br)*(b+phi+(1+nu)*(L+ew*w))+zeta_w*br*(ew*(1+nu)*(infl(+1)+z(+1))+wnr(+1));
wdu = (1-zeta_w*bu)*(Xiu+L+ew*w)+zeta_w*bu*((infl(+1)+z(+1))/lam_w+wdu(+1));
wdr = (1-zeta_w*br)*(Xir+L+ew*w)+zeta_w*br*((infl(+1)+z(+1))/lam_w+wdr(+1));
w = (1-zeta_w)/(1+ew*nu)*(chi_wu*(wnu-wdu)+(1-chi_wu)*(wnr-wdr))+zeta_w*(w(-1)-infl-z);
// market value of long debt, and of all debt
mv = BL-dur*rL;
(1+debt_ratio)*tot = B+debt_ratio*mv;
// D.19 government budget, D.20 supply of long debt
B+debt_ratio*BL = (B(-1)+r(-1))/bu+debt_ratio/br*BL(-1)+(1-kap/(eg*Piss))*dur*debt_ratio*rL
    +(Gss*g-T)/Bss-(1/bu+debt_ratio/br)*(z+infl);
mv = rho_B*mv(-1)+10*s_B*e_B;
// D.21 as estimated: the surplus reacts to long debt (the print has tot(-1))
(T-Gss*g)/surplus = phi_T*mv(-1)+10*s_T*e_T;
// D.22 with the sum running over z(t-i)
r = rho_r*r(-1)+(1-rho_r)*(phi_pi*infl+phi_y*(Y-Y(-4)+z+z(-1)+z(-2)+z(-3)))+s_m*e_m;
// D.23 as estimated: half the slope times the long/short ratio (the print has zp100/100*BL)
zeta = zp100/200*(mv-B)+ez;
// D.24 resources
Y = Crss*(om_u*c_ratio*Cu+om_r*Cr)+Iss*I+Gss*g+rkss*Kss*u;
// section A.6 risk premium, and reporting
dur*rp = (dur-1)*rp(+1)+zeta;
rLEH = rL-rp;
slope = rL-r;
dY = Y-Y(-1)+z;
dw = w-w(-1)+z;
// exogenous processes; note the factors 10 and 100
z = rho_z*z(-1)+s_z*e_z;
lam = 10*s_lam*e_lam;
mu = rho_mu*mu(-1)+s_mu*e_mu;
b = rho_b*b(-1)+s_b*e_b;
phi = rho_phi*phi(-1)+100*s_phi*e_phi;
g = rho_g*g(-1)+s_g*e_g;
ez = rho_zeta*ez(-1)+s_zeta*e_zeta;
// section E observables, net of their constants
obs_dy = dY;
obs_hours = L;
obs_dw = dw;
obs_infl = infl;
obs_ffr = r;
obs_y10 = rL;
obs_debt = debt_ratio*(mv-B)/100;
end;

shocks;
var e_z=1; var e_lam=1; var e_mu=1; var e_b=1; var e_phi=1;
var e_B=1; var e_T=1; var e_m=1; var e_zeta=1; var e_g=1;
end;

check;
stoch_simul(order=1, irf=20, nograph, nofunctions, nocorr, ar=0)
    Y dY infl r rL rp slope rLEH L I Cu Cr w mv B obs_debt;
