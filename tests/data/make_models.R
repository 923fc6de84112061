# Writes models.json from the simulated models.csv: Rscript tests/data/make_models.R
# Needs survival, MASS, sandwich, lme4 and pscl.
library(survival)
d <- read.csv("tests/data/models.csv")
d$yc <- d$year - 2015
d$stop <- ceiling(d$time * 2)
d$start <- floor(d$stop / 2)

z <- function(fit, v = vcov(fit)) unname(coef(fit)["x"] / sqrt(v["x", "x"]))
lr <- function(full, reduced) 2 * as.numeric(logLik(full) - logLik(reduced))
wald <- function(fit, v) drop(coef(fit)[-1] %*% solve(v[-1, -1], coef(fit)[-1]))
cox <- function(formula, ties) z(coxph(formula, d, ties = ties, cluster = pair))
zinb <- function(formula) pscl::zeroinfl(formula, d, dist = "negbin", reltol = 1e-14)

years <- lm(y ~ x + yc + I(yc^2), d)
shares <- glm(cbind(successes, trials - successes) ~ x, binomial, d, epsilon = 1e-12)
counts <- glm(count ~ x + yc + I(yc^2), poisson, d, epsilon = 1e-12)
mixed <- function(formula) lme4::lmer(formula, d, REML = FALSE)

values <- c(
  years_f = unname(summary(years)$fstatistic[1]),
  years_clustered_f = wald(years, sandwich::vcovCL(years, d$pair, type = "HC1")) / 3,
  years_hc3_f = wald(years, sandwich::vcovHC(years, "HC3")) / 3,
  years_poisson_lr = counts$null.deviance - counts$deviance,
  years_poisson_hc0 = wald(counts, sandwich::vcovHC(counts, "HC0")),
  years_mixed_lr = lr(mixed(y ~ x + yc + I(yc^2) + (1 | pair)), mixed(y ~ x + (1 | pair))),
  trials_hc0_z = z(shares, sandwich::vcovHC(shares, "HC0")),
  negbin_overall_lr = lr(MASS::glm.nb(count ~ x + z, d), MASS::glm.nb(count ~ 1, d)),
  negbin_nested_lr = lr(MASS::glm.nb(count ~ x + z, d), MASS::glm.nb(count ~ x, d)),
  zinb_lr = lr(zinb(inflated ~ x | 1), zinb(inflated ~ 1 | 1)),
  cox_intervals_z = z(coxph(Surv(start, stop, event) ~ x, d, ties = "breslow")),
  cox_breslow_z = cox(Surv(stop, event) ~ x, "breslow"),
  cox_efron_z = cox(Surv(stop, event) ~ x, "efron"),
  cox_strata_z = cox(Surv(stop, event) ~ x + strata(g), "breslow"),
  cox_entry_z = cox(Surv(start + 0.5, stop, event) ~ x, "breslow"),
  cox_offset_z = cox(Surv(stop, event) ~ x + offset(z), "breslow"),
  cox_all_z = cox(Surv(entry, stop, event) ~ x + strata(g) + offset(z), "efron")
)
rows <- sprintf('  "%s": %.10g', names(values), values)
writeLines(c("{", paste(rows, collapse = ",\n"), "}"), "tests/data/models.json")
