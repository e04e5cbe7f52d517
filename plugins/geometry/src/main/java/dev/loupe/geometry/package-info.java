/** Pose solvers in three layers: minimal solver, RANSAC, refinement. Public classes serve other plugins too. */
@NullMarked
package dev.loupe.geometry;

import org.jspecify.annotations.NullMarked;
