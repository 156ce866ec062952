// A permanent rise in productivity, after a passing one, from too little capital.
var c k;
varexo x;
parameters alpha beta delta;
alpha = 0.4; beta = 0.96; delta = 0.1;
model;
c + k = x*k(-1)^alpha + (1 - delta)*k(-1);
1/c = beta/c(+1)*(alpha*x(+1)*k^(alpha - 1) + 1 - delta);
end;
initval; x = 1; k = 4; c = 0.3*k; end;
endval; x = 1.1; end;
steady(tolf=1e-12);
shocks;
var x; periods 1:2, 4; values 1 (1 + delta*3);
end;
perfect_foresight_setup(periods=120);
perfect_foresight_solver(tolf=1e-11, tolx=1e-11);
