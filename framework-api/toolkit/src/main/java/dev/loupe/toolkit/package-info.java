/** Solvers for plugin authors and shipped parts: RANSAC, minimal problems, triangulation and least squares. */
@NullMarked
package dev.loupe.toolkit;

import org.jspecify.annotations.NullMarked;
