# Writes ecosystem.json from the simulated models.csv: Rscript tests/data/make_ecosystem.R
# Needs survival, sandwich and plm.
library(survival)
library(sandwich)
library(plm)
d <- read.csv("tests/data/models.csv")
d$row <- seq_len(nrow(d))
d$unit <- (d$row - 1) %/% 4
d$period <- (d$row - 1) %% 4
d$stop <- ceiling(d$time * 2)
d$start <- floor(d$stop / 2)
d$share <- d$trials / 7
d$upper <- ifelse(d$event == 1, 1.5 * d$time, NA)
d$near <- d$x + d$z
d$unique <- d$time + d$row * 1e-6

z <- function(fit, v = vcov(fit)) unname(coef(fit)["x"] / sqrt(v["x", "x"]))
both <- function(fit) c(z = z(fit), lr = 2 * diff(fit$loglik))
aft <- function(dist) c(
  plain = both(survreg(Surv(time, event) ~ x + z, d, dist = dist)),
  weights = both(survreg(Surv(time, event) ~ x + z, d, weights = w, dist = dist)),
  robust.z = z(survreg(Surv(time, event) ~ x + z, d, robust = TRUE, dist = dist)),
  left = both(survreg(Surv(time, event, type = "left") ~ x + z, d, dist = dist)),
  interval = both(survreg(Surv(time, upper, type = "interval2") ~ x + z, d, dist = dist))
)
repeated <- d[rep(d$row, d$w), ]
rank <- function(formula, data = d, ...) survdiff(formula, data, ...)$chisq
panel <- function(formula, ...) plm(formula, d, index = c("unit", "period"), ...)
within <- panel(y ~ x + z)
instrumented <- panel(y ~ x | near)
weighted <- lm(y ~ x + z + factor(unit), d, weights = share)
counted <- lm(y ~ x + z + factor(period), repeated)
fitted <- function(formula, family, data = d, ...) {
  glm(formula, family, data, epsilon = 1e-12, ...)
}
counts <- fitted(count ~ x + z + factor(period), poisson)
sampled <- glm(count ~ x + z + factor(period), poisson, d, share, epsilon = 1e-12)
recounted <- fitted(count ~ x + z + factor(period), poisson, repeated)
logit <- fitted(event ~ x + z + factor(period), binomial)
clustered <- function(fit) vcovCL(fit, d$unit, type = "HC0", cadjust = FALSE)

values <- c(
  cox.plain = both(coxph(Surv(time, event) ~ x + z, d)),
  cox.ties = both(coxph(Surv(stop, event) ~ x + z, d)),
  cox.strata = both(coxph(Surv(stop, event) ~ x + z + strata(g), d)),
  cox.weights = both(coxph(Surv(stop, event) ~ x + z, d, weights = w)),
  cox.entry = both(coxph(Surv(start, stop, event) ~ x + z, d)),
  cox.all = both(coxph(Surv(start, stop, event) ~ x + z + strata(g, period), d, weights = w)),
  robust.plain = z(coxph(Surv(unique, event) ~ x + z, d, robust = TRUE)),
  robust.clusters = z(coxph(Surv(unique, event) ~ x + z + strata(g), d, cluster = pair)),
  robust.weights = z(coxph(Surv(unique, event) ~ x + z, d, weights = share, robust = TRUE)),
  robust.ties = z(coxph(Surv(stop, event) ~ x, d, cluster = pair)),
  robust.entry = z(coxph(Surv(entry, time, event) ~ x, d, cluster = row)),
  robust.all = z(
    coxph(Surv(start, stop, event) ~ x + strata(g), d, weights = share, cluster = pair)
  ),
  weibull = aft("weibull"), lognormal = aft("lognormal"), loglogistic = aft("loglogistic"),
  rank.plain = rank(Surv(stop, event) ~ g),
  rank.rho = rank(Surv(stop, event) ~ g, rho = 1),
  rank.strata = rank(Surv(stop, event) ~ g + strata(period)),
  rank.two = rank(Surv(stop, event) ~ g, d[d$g != "c", ]),
  rank.early = rank(Surv(stop, event * (stop <= 2)) ~ g),
  rank.weights = rank(Surv(stop, event) ~ g, repeated),
  rank.weights.rho = rank(Surv(stop, event) ~ g, repeated, rho = 1),
  panel.within = z(within),
  panel.time = z(panel(y ~ x + z, effect = "time")),
  panel.twoways = z(panel(y ~ x + z, effect = "twoways")),
  panel.pooled = z(panel(y ~ x + z, model = "pooling")),
  panel.between = z(panel(y ~ x + z, model = "between")),
  panel.differences = z(panel(y ~ x + z - 1, model = "fd")),
  panel.random = z(panel(y ~ x + z, model = "random")),
  panel.weights = z(weighted),
  panel.weights.robust = z(weighted, vcovHC(weighted, "HC1")),
  panel.counts = z(counted),
  panel.counts.robust = z(counted, vcovHC(counted, "HC1")),
  panel.robust = z(within, vcovHC(within, "white1", "HC0")),
  panel.clusters = z(within, vcovHC(within, "arellano", "HC0")),
  panel.two.clusters = z(within, vcovDC(within, type = "HC0")),
  panel.driscoll = z(within, vcovSCC(within, maxlag = 1)),
  panel.newey = z(within, vcovNW(within, maxlag = 1)),
  panel.instruments = z(instrumented),
  panel.f = unname(pwaldtest(within, "F")$statistic),
  poisson.plain = z(counts),
  poisson.robust = z(counts, vcovHC(counts, "HC0")),
  poisson.clusters = z(counts, clustered(counts)),
  poisson.offset = z(fitted(count ~ x + offset(z) + factor(period), poisson)),
  poisson.weights = z(sampled, vcovHC(sampled, "HC0")),
  poisson.counts = z(recounted),
  logit.plain = z(logit),
  logit.clusters = z(logit, clustered(logit)),
  probit.plain = z(fitted(event ~ x + z + factor(period), binomial("probit")))
)
rows <- sprintf('  "%s": %.10g', names(values), values)
writeLines(c("{", paste(rows, collapse = ",\n"), "}"), "tests/data/ecosystem.json")
