# Draws the README's figure from the stored study of the installed package.
#
#   Rscript tools/make-readme-figure.R

study <- acerl::stored_study(c("classification", "selection"))
shown <- c("acerl", "weighted", "sparse_pca", "true_embedding")
ggplot2::ggsave(
  "man/figures/study.png", plot(study[study$method %in% shown, ]),
  width = 8, height = 4.2, dpi = 100
)
