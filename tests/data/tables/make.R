# Writes the tables in this folder, as metafor and broom give them.
library(metafor)
library(broom)
save <- function(table, name) write.csv(table, paste0(name, ".csv"), row.names = FALSE)
trials <- data.frame(study = c("Aronson", "Ferguson", "Rosenthal"), a = c(4, 6, 3),
                     b = c(119, 300, 228), c = c(11, 29, 11), d = c(128, 274, 209))
risks <- escalc("RR", ai = a, bi = b, ci = c, di = d, data = trials)
save(risks, "escalc")
save(summary(risks), "escalc_summary")
save(tidy(lm(mpg ~ wt + qsec, mtcars), conf.int = TRUE), "lm")
logit <- glm(am ~ wt, binomial, mtcars)
save(tidy(logit, conf.int = TRUE), "glm")
save(tidy(logit, conf.int = TRUE, exponentiate = TRUE), "glm_exponentiated")
save(tidy(t.test(mpg ~ am, mtcars)), "welch")
