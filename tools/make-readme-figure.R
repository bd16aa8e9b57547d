# Draws the README's figure: its study, on the cohort rpn122 in the folder
# ACERL_DATA. The data are by Spisak et al. (2020),
# doi:10.1038/s41467-019-13785-z, on the MIST atlas (Urchs et al. 2019).
# It needs pngquant.
#
#   Rscript tools/make-readme-figure.R

library(acerl)

cohort <- readRDS(file.path(Sys.getenv("ACERL_DATA"), "rpn122.rds"))
systems <- c(
  VISnet = "Visual", MOTnet = "Motor",
  VATTnet_SALnet_BG_THAL = "Salience and subcortex", LIMnet = "Limbic",
  FPnet_VISDN = "Frontoparietal", DMnet = "Default mode", CER = "Cerebellum"
)
regions <- cohort$regions
regions$system <- factor(regions$system, names(systems), systems)
whole <- vapply(cohort$series, function(s) all(apply(s, 2, sd) > 0), NA)
x <- connectivity(cohort$series[whole], transform = "fisher_z")
subject_data(x) <- cohort$subjects
node_data(x) <- regions

clean <- function(x) adjust_for(to_tangent(x), c("site", "motion"))
guided <- function(x) acerl(x, 10, 150, guide = "sex")
set.seed(1)
held_out <- assess_outcome(x, "sex", guided, prepare = clean)
importance <- edge_importance(fit_outcome(guided(clean(x)), x, "sex"), x)
print(summary(held_out, "auc"))

# Unlike man/figures, this folder is not installed, where CRAN allows 5 MB.
path <- "vignettes/figures/study.png"
png(path, width = 10, height = 5, units = "in", res = 130)
draw <- function(plot, x, width) {
  print(plot, vp = grid::viewport(x, width = width, just = "left"))
}
draw(plot(importance, by = "system"), 0, 0.56)
curves <- plot(held_out, "roc") + ggplot2::theme(legend.position = "top")
draw(curves, 0.57, 0.42)
invisible(dev.off())
# A palette takes a third of the space.
stopifnot(system2("pngquant", c("--force --ext .png", path)) == 0)
