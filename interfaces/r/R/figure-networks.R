# The web by trophic level, and the invasion graph by the size of each community.

web_figure <- function(result) {
  members <- result$web$species
  links <- unique(data.frame(from = field_of(result$web$links, "prey", as.integer) + 1,
                             to = field_of(result$web$links, "consumer", as.integer) + 1))
  remarks <- vapply(members, function(member) {
    stages <- if (length(member$stages) > 0) wrapped(paste("stages:", listed(member$stages, 4)), 24)
    paste(c("", stages, sprintf("~ %s", member$channels)), collapse = "\n")
  }, "")
  nodes <- data.frame(
    label = paste0(wrapped(label_of(result, field_of(members, "name")), 16), remarks),
    level = trophic_levels(length(members), links),
    marked = field_of(members, "in_guild", as.logical)
  )
  network_figure(result, nodes, links, "Trophic level", "guild member", c(
    if (nrow(links) > 0) "Arrows run from prey to consumer." else "The model has no feeding links.",
    if (length(result$web$channels) > 0) "~ marks a channel that holds a species or enters its equation."
  ))
}

# One more than the mean of the prey's, to the nearest half.
trophic_levels <- function(count, links) {
  eats <- matrix(0, count, count)
  eats[cbind(links$to, links$from)] <- 1
  diag(eats) <- 0
  feeds_on <- eats + diag(count) > 0
  for (round in seq_len(ceiling(log2(count)))) feeds_on <- feeds_on %*% feeds_on > 0
  # In a loop that nothing else feeds, the first species counts as the base.
  is_base <- vapply(seq_len(count), function(k) all(feeds_on[feeds_on[k, ], k]) && which.max(feeds_on[k, ]) == k, NA)
  eats[is_base, ] <- 0
  floor(2 * solve(diag(count) - eats / pmax(rowSums(eats), 1), rep(1, count)) + 0.5) / 2
}

assembly_figure <- function(result) {
  has_room <- sum(nchar(label_of(result, result$among))) <= 60
  sizes <- lengths(lapply(result$communities, `[[`, "members"))
  nodes <- do.call(rbind, lapply(result$communities, function(community) {
    members <- community$members
    names <- if (has_room) label_of(result, members) else members
    width <- min(24, 110 / sum(sizes == length(members)))
    data.frame(
      label = if (length(members) == 0) "none" else wrapped(paste(names, collapse = ", "), width),
      level = length(members),
      marked = isTRUE(all(community$rates[setdiff(names(community$rates), members)] <= 0))
    )
  }))
  verdict <- paste0("Verdict: ", result$verdict, ". The graph has ", if (result$acyclic) "no cycle." else "a cycle.")
  if (nrow(nodes) > 128) {
    figure <- ggplot(nodes, aes(y = factor(.data$level))) + geom_bar(fill = okabe_ito[1]) +
      labs(x = "Communities", y = "Number of species")
    return(finish(figure, result, c(verdict, paste(nrow(nodes), "communities are too many to draw one by one."))))
  }
  ends <- matrix(as.integer(unlist(result$edges)) + 1, nrow = 2)
  # An open verdict may rest on rates whose signs are in doubt.
  meaning <- paste("no missing species", if (result$verdict == "undetermined") "grew in its run" else "can invade")
  network_figure(result, nodes, data.frame(from = ends[1, ], to = ends[2, ]), "Number of species", meaning,
                 c(verdict, "Each box is a community. An arrow leads to one that invasion can turn it into."))
}

network_figure <- function(result, nodes, links, level_title, marked_meaning, notes) {
  levels <- sort(unique(nodes$level))
  nodes$y <- match(nodes$level, levels)
  nodes$x <- places_in_levels(nodes$level, links)
  nodes$kind <- ifelse(nodes$marked, marked_meaning, "other")
  figure <- ggplot(nodes, aes(.data$x, .data$y)) +
    arrow_layers(nodes, links) +
    geom_label(aes(label = .data$label, fill = .data$kind), size = min(3.5, max(1.8, 20 / max(table(nodes$y)))),
               lineheight = 0.9, key_glyph = "rect") +
    scale_fill_manual(NULL, values = stats::setNames(c("#cfe6f5", "white"), c(marked_meaning, "other")),
                      breaks = intersect(marked_meaning, nodes$kind)) +
    scale_x_continuous(NULL, breaks = NULL, expand = expansion(0.02)) +
    scale_y_continuous(level_title, breaks = seq_along(levels), labels = levels, expand = expansion(add = 0.35)) +
    expand_limits(x = 0:1)
  finish(figure, result, notes) + theme(legend.position = "bottom", panel.border = element_blank())
}

# From 0 to 1. Sorting each level by the mean place of its nodes' neighbours undoes most crossings.
places_in_levels <- function(level, links) {
  spaced <- function(pull) (rank(pull, ties.method = "first") - 0.5) / length(pull)
  places <- stats::ave(as.double(seq_along(level)), level, FUN = spaced)
  for (here in rep(split(seq_along(level), level), 4)) {
    places[here] <- spaced(vapply(here, function(node) {
      mean(places[c(node, links$to[links$from == node], links$from[links$to == node])])
    }, 0))
  }
  places
}

# A box's size is known only when it is drawn, so each arrowhead sits part of the way along, where no box hides it.
arrow_layers <- function(nodes, links) {
  if (nrow(links) == 0) return(NULL)
  paths <- do.call(rbind, lapply(seq_len(nrow(links)), function(k) {
    is_mutual <- any(links$from == links$to[k] & links$to == links$from[k])
    # Arrows both ways must each keep to their own side, and a crowd of bent ones is only harder to follow.
    bends <- if (nrow(links) > 60) c(0, 0.05) else c(0, 0.05, -0.05, 0.11, -0.11, 0.18, -0.18, 0.26, -0.26)
    cbind(arc(nodes, links$from[k], links$to[k], bends[bends > 0 | !is_mutual]), link = k)
  }))
  opacity <- min(1, max(0.15, 4.5 / sqrt(nrow(links))))
  list(
    geom_path(aes(group = .data$link), paths, colour = "grey35", linewidth = 0.35, alpha = opacity),
    geom_path(aes(group = .data$link), paths[paths$is_head, ], colour = "grey25", linewidth = 0.35, alpha = opacity,
              arrow = arrow(20, unit(1 + 1.5 * opacity, "mm"), type = "closed"))
  )
}

# The gentlest arc that passes behind the fewest other nodes.
arc <- function(nodes, from, to, bends) {
  share <- seq(0, 1, length.out = 41)
  if (from == to) {
    return(data.frame(x = nodes$x[from] + 0.13 * sin(pi * share), y = nodes$y[from] + 0.12 * sin(2 * pi * share),
                      is_head = seq_along(share) %in% 21:22))
  }
  height <- max(nodes$y, 2)
  start <- complex(real = nodes$x[from], imaginary = nodes$y[from] / height)
  way <- complex(real = nodes$x[to], imaginary = nodes$y[to] / height) - start
  paths <- lapply(bends, function(bend) {
    start + way * share + 4i * bend * share * (1 - share) * way / Mod(way)
  })
  half_width <- pmin(0.1, 0.4 / stats::ave(nodes$y, nodes$y, FUN = length))
  is_behind <- function(path) {
    abs(outer(nodes$x, Re(path), `-`)) < half_width & abs(outer(nodes$y, Im(path) * height, `-`)) < 0.22
  }
  path <- paths[[which.min(vapply(paths, function(path) sum(rowSums(is_behind(path))[-c(from, to)] > 0), 0))]]
  head <- which.min(abs(share - 0.62) + (colSums(is_behind(path)) > 0))
  data.frame(x = Re(path), y = Im(path) * height, is_head = seq_along(share) %in% c(head - 1, head))
}
