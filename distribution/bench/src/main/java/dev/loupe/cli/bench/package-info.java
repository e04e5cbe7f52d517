/** Measures the parts of one slot alone, on real frames with known poses. */
@NullMarked
package dev.loupe.cli.bench;

import org.jspecify.annotations.NullMarked;
