/** The final refinement: more links between keyframes, then one adjustment of everything. */
@NullMarked
package dev.loupe.refinement;

import org.jspecify.annotations.NullMarked;
