# Writes options.json from the simulated models.csv: Rscript tests/data/make_options.R
# The estimate and standard error of x under each Cox and GEE option, then any
# working correlations.
# Needs survival and geepack.
library(survival)
library(geepack)
d <- read.csv("tests/data/models.csv")
d$stop <- ceiling(d$time * 2)
d$four <- (seq_len(nrow(d)) - 1) %/% 4
values <- list()
of_x <- function(fit, v = vcov(fit)) c(coef(fit)[[i <- match("x", names(coef(fit)))]], sqrt(v[i, i]))

for (ties in c("breslow", "efron")) for (clustered in c(FALSE, TRUE)) {
  for (option in c("plain", "strata", "offset", "entry", "all")) {
    formula <- switch(option,
      plain = Surv(stop, event) ~ x,
      strata = Surv(stop, event) ~ x + strata(g),
      offset = Surv(stop, event) ~ x + offset(z),
      entry = Surv(entry, stop, event) ~ x,
      all = Surv(entry, stop, event) ~ x + strata(g) + offset(z)
    )
    fit <- coxph(formula, d, ties = ties, cluster = pair)
    name <- paste("cox", ties, option, if (clustered) "robust" else "naive")
    values[[name]] <- of_x(fit, if (clustered) fit$var else fit$naive.var)
  }
}

models <- list(
  gaussian = list(y ~ x, gaussian()),
  binomial = list(event ~ x, binomial()),
  probit = list(event ~ x, binomial("probit")),
  poisson = list(count ~ x, poisson()),
  gamma = list(time ~ x, Gamma("log")),
  offset = list(count ~ x + offset(log(w)), poisson()),
  weights = list(y ~ x, gaussian())
)
for (model in names(models)) for (structure in c("independence", "exchangeable", "ar1", "unstructured")) {
  if (structure != "independence" && model != "gaussian" && structure != "exchangeable") next
  d$weight <- if (model == "weights") d$w[4 * d$four + 1] else 1
  fit <- geeglm(models[[model]][[1]], models[[model]][[2]], d, weights = weight, id = four,
                corstr = structure, control = geese.control(epsilon = 1e-10, maxit = 200))
  values[[paste("gee", model, structure, "robust")]] <- c(of_x(fit), fit$geese$alpha)
  if (model == "gaussian") {
    # geepack divides the scale by the rows, and statsmodels by the residual df.
    naive <- fit$geese$vbeta.naiv * nrow(d) / fit$df.residual
    values[[paste("gee", model, structure, "naive")]] <- c(of_x(fit, naive), fit$geese$alpha)
  }
}
rows <- sapply(names(values), \(k) sprintf('  "%s": [%s]', k, toString(signif(values[[k]], 10))))
writeLines(c("{", paste(rows, collapse = ",\n"), "}"), "tests/data/options.json")
