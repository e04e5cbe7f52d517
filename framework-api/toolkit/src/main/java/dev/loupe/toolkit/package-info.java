/** Solvers for plugin authors: RANSAC, minimal problems, triangulation and least squares. Shipped parts use them too. */
@NullMarked
package dev.loupe.toolkit;

import org.jspecify.annotations.NullMarked;
